"""The dashboard's entry point: `streamlit run streamlit_app.py`."""

from nestdash.ui import frame

frame.route()
