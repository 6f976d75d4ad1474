"""From a sample to two models' forecasts."""
