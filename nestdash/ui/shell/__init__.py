"""What every page stands on: the frame, the settings, the controls and the charts."""
