"""From forecasts to p-values beyond the paper's: the bootstrap, and the field's other tests."""
