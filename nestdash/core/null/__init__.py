"""The bootstrap's model of the null, its draws, and p-values for many tests on the same draws."""
