"""From the user's measurements to model constants."""
