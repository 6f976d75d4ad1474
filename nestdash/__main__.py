"""`python -m nestdash`."""

from nestdash.cli import main

raise SystemExit(main())
