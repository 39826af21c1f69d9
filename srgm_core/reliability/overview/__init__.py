"""A component at a glance: what to take, how its lines compare, and how it looks after its bugs."""
