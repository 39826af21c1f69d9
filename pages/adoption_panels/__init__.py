"""The panels that only the Adoption page uses."""
