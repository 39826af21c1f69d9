"""Files and tracker APIs become one table of issues, or a series of counts."""
