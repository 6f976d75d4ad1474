"""What a page shows, at every step of one slider at once."""
