"""A calibrated range for the residual defects, learned from real releases."""
