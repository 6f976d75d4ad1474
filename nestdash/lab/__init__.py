"""The paper's theory, simulations and tables."""
