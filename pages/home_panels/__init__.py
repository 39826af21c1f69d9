"""The panels that only the Home page uses."""
