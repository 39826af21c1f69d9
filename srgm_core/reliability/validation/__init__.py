"""How far to trust a result: measures, hold-out tests, replay and sensitivity."""
