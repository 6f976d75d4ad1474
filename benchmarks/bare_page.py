"""The yardstick: one slider, and as many trivial charts as `?charts=` asks for."""

import plotly.graph_objects as go
import streamlit as st

st.title("Bare")
value = st.slider("Value", 0.05, 1.0, 0.9, key="value")
st.write(f"The value is {value}.")
for position in range(int(st.query_params.get("charts", 0))):
    heights = [position, value, 1]
    trace = go.Surface(z=[heights, heights]) if "surface" in st.query_params else go.Scatter(y=heights)
    st.plotly_chart(go.Figure(trace), key=f"chart_{position}")
