"""SBOMs, lock files and manifests become one list of packages."""
