"""The dashboard's entry point: `streamlit run streamlit_app.py`."""

import sys

import streamlit as st

# Drawn before the import, because a server's first element makes Streamlit inspect every module then loaded.
waiting = st.empty()
if cold := "pages" not in sys.modules:
    # A browser fetches an element's code when it first meets one. Hidden samples let it do so during the import.
    with waiting.container(key="samples"):
        st.html("<style>.st-key-samples { display: none }</style><i></i>")
        st.slider("Sample")
        st.toggle("Sample")
        st.button("Sample")
        st.components.v2.component("nestdash_sample", html="<i></i>")()

from pages import route  # noqa: E402

if cold:
    waiting.empty()
route()
