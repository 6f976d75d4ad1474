"""Dates: how often a series is observed, when its values are known, and how series are aligned."""
