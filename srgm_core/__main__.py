"""python -m srgm_core is srgm."""

from srgm_core.cli.main import main

raise SystemExit(main())
