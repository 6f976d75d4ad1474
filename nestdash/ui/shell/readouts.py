"""Answers, figures and tables whose texts follow the sliders. Each takes the keys of a view's columns."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

from nestdash.ui.shell.live import View


class Number(NamedTuple):
    label: str
    key: str
    help: str = ""


def answer(view: View, sentence: str, *details: str, tone: str = "") -> None:
    """The page's answer. The column `tone` holds "info", "success" or "warning"."""
    look = f'data-tone-of="{tone}" data-tone="{view[tone]}"' if tone else 'data-tone="info"'
    words = f"{view.text(sentence, 'strong')} <p>{' '.join(map(view.text, details))}</p>"
    view.html(f'<div class="box answer" role="status" {look}><div>{words}</div></div>')


def notices(view: View, key: str, tone: str = "warning") -> None:
    """A box of paragraphs, which is hidden while there are none."""
    view.html(f'<div class="box notices" data-tone="{tone}">{view.text(key, "div")}</div>')


def numbers(view: View, *groups: Sequence[Number], roles: Mapping[str, str] | None = None) -> None:
    """Large figures, in a frame for each group. `roles` has a line for a frame's edge, by its first figure's key."""

    def one(number: Number) -> str:
        text = escape(number.help)
        tip = f'<span class="help" role="note" tabindex="0" aria-label="{text}"></span>' if text else ""
        return f"<div><dt>{escape(number.label)}{tip}</dt>{view.text(number.key, 'dd')}</div>"

    def frame(group: Sequence[Number]) -> str:
        figures, key = f"<dl>{''.join(map(one, group))}</dl>", group[0].key
        if not roles:
            return figures
        return f'<fieldset name="{escape(key)}"><legend>{escape(roles[key])}</legend>{figures}</fieldset>'

    view.html(f'<div class="numbers">{"".join(map(frame, groups))}</div>')


def table(view: View, corner: str, headings: Sequence[str], rows: Mapping[str, Sequence[str]]) -> None:
    """`rows` gives each row's label and its cells' keys."""
    head = "".join(f'<th scope="col">{escape(each)}</th>' for each in (corner, *headings))
    body = "".join(
        f'<tr><th scope="row">{escape(label)}</th>{"".join(view.text(key, "td") for key in keys)}</tr>'
        for label, keys in rows.items()
    )
    view.html(
        f'<div class="table" tabindex="0"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
    )
