"""A repository's commits and tags, and the releases that they show to hold each fix."""
