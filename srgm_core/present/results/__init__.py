"""The released classes: the core's results, with their sentences and their JSON."""
