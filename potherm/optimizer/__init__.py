"""The search for the best safe plate."""
