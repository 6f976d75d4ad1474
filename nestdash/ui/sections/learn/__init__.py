"""The steps of the Learn page's class, each of which asks for a prediction before it shows its picture."""
