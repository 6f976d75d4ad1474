"""A titled table with its answer and its notes: the one form in which pages, commands and documents take them."""

import html
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd

from nestdash.errors import InputError

_LINE = 110


@dataclass(frozen=True, eq=False, repr=False)
class Exhibit:
    """`numbers` has every digit, and `cells` the texts to show: by row, or by (panel, row). All text is plain.

    If it cannot be made, both are empty and `lead` says why.
    """

    key: str
    title: str
    lead: str
    numbers: pd.DataFrame = field(default_factory=pd.DataFrame)
    cells: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: tuple[str, ...] = ()
    warning: str = ""

    @property
    def refused(self) -> bool:
        return self.cells.empty

    @property
    def sheet(self) -> str:
        """A name that a workbook can take."""
        return self.key.replace("_", " ").capitalize()

    @property
    def panels(self) -> dict[str, pd.DataFrame]:
        """The cells by panel. A table without panels has one, with no name."""
        if self.cells.index.nlevels == 1:
            return {"": self.cells}
        return {str(name): part.droplevel(0) for name, part in self.cells.groupby(level=0, sort=False)}

    @property
    def remarks(self) -> tuple[str, ...]:
        return (*[f"Warning: {self.warning}"] * bool(self.warning), *self.notes)

    def __repr__(self) -> str:
        with pd.option_context("display.max_colwidth", None):
            tables = [
                f"{name}\n{part.rename_axis(None).to_string()}".strip("\n")
                for name, part in self.panels.items()
                if not self.refused
            ]
        notes = "\n".join(textwrap.fill(each, _LINE, subsequent_indent="  ") for each in self.remarks)
        return "\n\n".join([f"{self.title}\n{textwrap.fill(self.lead, _LINE)}", *tables, notes]).strip()

    def _repr_html_(self) -> str:
        with pd.option_context("display.max_colwidth", None):
            table = "" if self.refused else self.cells.to_html(border=0, index_names=False)
        items = "".join(f"<li>{html.escape(each)}</li>" for each in self.remarks)
        # The classes keep a notebook from typesetting a column name that holds dollar signs.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-wrap: anywhere"><h2>{html.escape(self.title)}'
            f"</h2><p>{html.escape(self.lead)}</p>{table}<ul>{items}</ul></div>"
        )


def attempted(key: str, title: str, make: Callable[[str, str], Exhibit]) -> Exhibit:
    """What `make` gives for this key and title, or else the reason that there is none."""
    try:
        return make(key, title)
    except InputError as refusal:
        return Exhibit(key, title, str(refusal))
