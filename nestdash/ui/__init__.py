"""What the pages share: controls, state and the cached calls."""
