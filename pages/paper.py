"""Do we get the published tables?"""

from pages.inner import open_page

# isort: split
import streamlit as st

from nestdash.about import CITATION
from nestdash.figures.simulation_plots import agreement_plot
from nestdash.lab import paper
from nestdash.ui.sections import replication
from nestdash.ui.shell import charts, controls, frame

open_page("paper")
with st.container(horizontal=True, vertical_alignment="bottom"):
    titles = {number: f"Table {number}. {title}" for number, title in paper.TITLES.items()}
    table = controls.menu("table", "Table", titles, "Tables 1 to 8 are simulations; Table 9 uses real data.", width=400)
    readings = {"matching": "Settings that match", "literal": "The text, literally"}
    help_text = "In a few places the paper's text and its tables differ. Both readings are offered."
    reading = controls.segments("reading", "Reading", readings, help=help_text)

words, picture = charts.pair("agreement", gap="medium")
with words:
    top = st.container()
    with frame.stop_on_bad_input():
        cells = replication.cells(table, reading)
top.info(f"**{paper.agreement(cells)}**\n\n{paper.difference_explained(table)}", icon=":material/fact_check:")
with picture:
    alt = "Recomputed figures against the published ones. Points on the diagonal agree."
    charts.show(agreement_plot(cells), f"table_{table}", alt)
replication.tables(cells)
if table < 9:
    st.caption(
        f"Rejection rates at the 10% level with π₀ = 0.25, from {paper.PAPER_REPLICATIONS:,} replications; numbered "
        "columns are λ₂. Standard errors count the noise in both simulations, so among 200 cells a few near "
        "±3 are to be expected."
    )
st.caption(f"Published figures: {CITATION}")
