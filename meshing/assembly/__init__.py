"""The plate as it is built: its parts, their cutting files and their STEP file."""
