"""What pages and reports are made of: colours, the banner, a table and a section."""
