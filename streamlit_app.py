"""The dashboard's entry point: `streamlit run streamlit_app.py`."""

import streamlit as st

# Drawn before the import, because a server's first element makes Streamlit inspect every module then loaded.
st.sidebar.empty()

from pages import route  # noqa: E402

route()
