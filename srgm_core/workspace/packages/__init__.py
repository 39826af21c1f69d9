"""From a package's name to the component that holds its defects."""
