"""What a package service says of a package, and which tracker holds its defects."""
