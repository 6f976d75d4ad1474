"""The mathematics, on arrays: time is the last axis, and any batch axes come before it."""
