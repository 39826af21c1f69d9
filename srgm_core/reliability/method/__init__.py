"""Steps 3 to 7 of the method: fit, reject, stabilize, select, residual."""
