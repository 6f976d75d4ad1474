"""Least-squares forecasts under each estimation scheme, with no loop over time."""
