"""What the models are made of: formulas of columns, and their values on a calendar."""
