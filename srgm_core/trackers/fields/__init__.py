"""The fields of an issue, and how each tracker's exports name them."""
