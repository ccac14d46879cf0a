"""The study model: what a user states, validated and in SI units."""
