"""The mathematics, on arrays whose last axis is time. The modules that lie loose here are the paper's."""
