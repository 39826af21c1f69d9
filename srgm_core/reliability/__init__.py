"""From weekly counts to a verdict: the growth models, the published method, the forecast and the decision."""
