"""The panels that only the Validate page uses."""
