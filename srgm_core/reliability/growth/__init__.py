"""The growth curves and their fitting: arrays in, arrays out."""
