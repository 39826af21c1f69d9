"""The srgm command."""
