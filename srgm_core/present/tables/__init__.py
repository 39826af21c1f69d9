"""The tables that the pages, the command line and the reports share."""
