"""What can be wrong with the data, and whether that bars a verdict."""
