"""A product's dependencies: what an upgrade would fix, what remains, and what needs attention."""
