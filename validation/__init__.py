"""The studies behind `make validate`."""
