"""The residual, its range and the threshold become a verdict and its reason."""
