"""The dashboard's entry point: `streamlit run streamlit_app.py`."""

import gc
import sys
from importlib import import_module

import streamlit as st

# Drawn before the imports, because a server's first element makes Streamlit inspect every module then loaded.
st.sidebar.empty()
if "nestdash.ui.shell.frame" not in sys.modules:  # a cold start, which garbage collections would only slow
    gc.disable()
    try:
        import_module("nestdash.ui.shell.frame")
    finally:
        gc.freeze()
        gc.enable()

import_module("nestdash.ui.shell.frame").route()
