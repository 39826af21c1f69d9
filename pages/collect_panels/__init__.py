"""The panels of Collect. Home borrows them for its one box."""
