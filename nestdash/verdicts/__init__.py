"""What to conclude from the p-values, and what to doubt."""
