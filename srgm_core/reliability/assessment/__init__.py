"""The one call that runs the filter, the method, the forecast and the decision."""
