"""The panels that only the Filter page uses."""
