"""The panels that only the Compare page uses."""
