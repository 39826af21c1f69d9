"""The tracker as it stood on one day, with each issue's kind, fate and weight."""
