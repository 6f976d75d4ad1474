"""Many comparisons in one table: candidates down the rows, horizons across, and p-values that allow for them all."""
