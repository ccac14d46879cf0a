"""The stages joined into chains: what the rules and the commands call."""
