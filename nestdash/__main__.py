"""`python -m nestdash`."""

from nestdash.commands.main import main

raise SystemExit(main())
