"""Read a tracker's exports, and series of counts."""
