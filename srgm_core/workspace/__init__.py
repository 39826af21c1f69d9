"""What joins the store to the rest: sources by name, collecting, packages and products."""
