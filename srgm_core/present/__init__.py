"""The one wording, set of tables and set of charts that the pages, the command line and the reports share."""
