"""From a lock file to a row for each dependency, and a gate for the build."""
