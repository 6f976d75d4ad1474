"""Find the blocks of data among titles, headers and footers."""

import re
from dataclasses import dataclass

import numpy as np

from nestdash.errors import InputError

from . import limits
from .dates.written import Form, split_dates
from .grid import DATE, EMPTY, TEXT, Grid, is_filled, is_number, is_value
from .overrides import Log, Options, counted, quote
from .patterns import Integers, Mask

_MIN_ROWS = 3
_PERIODS = {Form.MONTH: "monthly", Form.QUARTER: "quarterly", Form.HALF: "half-yearly", Form.YEAR: "annual"}


@dataclass(frozen=True, eq=False)
class Block:
    """The rows of one table, the rows above them that may name its columns, and its leading column."""

    rows: Integers
    above: Integers
    key: int
    period: str = ""


def choose_block(grid: Grid, options: Options, log: Log) -> tuple[Block, tuple[str, ...], int]:
    """The block to read, a description of each block, and the number of the one chosen."""
    sections = _sections(grid, options.header_row, log)
    blocks = [block for section in sections for block in _by_period(grid, section)]
    described = tuple(_describe(grid, block) for block in blocks)
    sizes = [(len(block.rows), np.count_nonzero(is_value(grid.kinds[block.rows[0]]))) for block in blocks]
    number = options.block or 1 + sizes.index(max(sizes))
    if not options.block and options.header_row:
        # A header row that the caller names belongs to the table just below it.
        below = [len(block.rows) * (block.above is sections[0].above) for block in blocks]
        number = 1 + int(np.argmax(below))
    if number > len(blocks):
        raise InputError(f"There is no block {number}: the file has {counted(len(blocks), 'block')} of data.")
    if len(blocks) > 1:
        others = "; ".join([text for i, text in enumerate(described, 1) if i != number][:3])
        log.note(
            f"The file holds {len(blocks)} blocks of data. Block {number} was read ({described[number - 1]})"
            f"{'' if options.block else ', as the longest'}. Others: {others}.",
            warn=not options.block,
        )
    return blocks[number - 1], described, number


def _sections(grid: Grid, header_row: int | None, log: Log) -> list[Block]:
    """Runs of data rows, parted by rows that look like headers."""
    kinds = grid.kinds
    values, text = is_value(kinds), kinds == TEXT
    usable = (kinds != EMPTY).any(axis=1)
    if header_row and grid.names is None:
        usable &= grid.lines > header_row
    counts = values[usable].sum(axis=0)
    if not is_number(kinds)[usable].any():
        raise InputError(
            f"No numbers were found{f' below row {header_row}' if header_row else ''}. The file needs a "
            "column of numbers for each series; check the delimiter, the header row and the sheet."
        )
    if grid.names is not None:
        return [Block(np.arange(len(kinds)), np.arange(0), int(np.argmax(counts > 0)))]
    columns = (counts > 0) & (counts >= text[usable & values.any(axis=1)].sum(axis=0))
    columns[np.argmax(counts)] = True
    main = columns & (2 * counts >= counts.max())
    dated = main & (2 * (kinds[usable] == DATE).sum(axis=0) > counts)
    dated &= counts >= counts[np.argmax(main)]  # not a second column of dates, with blanks
    key = int(np.argmax(dated if dated.any() else main))
    numbers, text_cells = values[:, columns].sum(axis=1), text[:, columns].sum(axis=1)
    record = usable & (numbers > 0) & ~text[:, key] & ((text_cells <= numbers) | values[:, key])
    if dated.any():
        record &= is_filled(kinds[:, key])
    if not record.any():
        record = usable & (numbers > 0)
    heading = usable & ~record & (text_cells >= max(2, main.sum() / 2)) & (numbers < text_cells)
    heading |= usable & (numbers == 0) & (text_cells == 1) & (kinds[:, key] == EMPTY) & (main.sum() == 2)
    records = np.flatnonzero(record)
    runs = _runs(grid, records, heading, usable, log)
    runs = [run for run in runs if len(run) >= _MIN_ROWS] or [max(runs, key=len)]
    # Labelled numbers above a table of dates are its metadata.
    if len(runs) > 1 and text[runs[0], 0].all() and (kinds[runs[1], 0] == DATE).mean() > 0.5:
        runs = runs[1:]
    sections, start = [], 0
    for run, following in zip(runs, [*(run[0] for run in runs[1:]), len(kinds)], strict=True):
        first, last = _extent(grid, run, start, following, usable & (text_cells == 0), dated.any())
        if not dated.any():
            named = first - 1 > start and (text[first - 2].sum() > values[first - 1].sum())
            first -= bool(named and _is_mistyped(grid, first - 1, key))
            last += last + 1 < following and _is_mistyped(grid, last + 1, key)
        rows = first + np.flatnonzero(usable[first : last + 1])
        sections.append(Block(rows, np.arange(start, first), key))
        start = last + 1
    _note_footer(grid, start + np.flatnonzero(usable[start:]), record, log)
    return sections


def _runs(grid: Grid, records: Integers, heading: Mask, usable: Mask, log: Log) -> list[Integers]:
    """Split the records at headings. A header that is merely repeated is taken out of `usable`."""
    cuts = np.flatnonzero(np.diff(np.cumsum(heading)[records])) + 1
    if len(cuts) > limits.MAX_BLOCKS:
        raise limits.TooLarge(
            f"Rows of text split the file into more than {limits.MAX_BLOCKS:,} blocks. Keep one table a file."
        )
    header = grid.row(records[0] - 1) if records[0] and len(cuts) else None
    kept, repeats = [], []
    for cut in cuts:
        row = records[cut] - 1
        if records[cut - 1] == row - 1:
            cells = grid.row(row)
            words = [cell for cell in cells if cell]
            if cells == header:
                repeats.append(row)
                continue
            if len(words) > 1 and len(set(words)) == 1:
                continue
        kept.append(cut)
    if repeats:
        usable[repeats] = False
        log.warn(f"The header is repeated in {grid.where(np.array(repeats))}; the parts were read as one table.")
    return np.split(records, kept)


def _extent(grid: Grid, run: Integers, start: int, stop: int, clean: Mask, dated: bool) -> tuple[int, int]:
    """The first and last rows of a run, with the rows of missing marks or undated numbers that touch it."""
    first, last = int(run[0]), int(run[-1])
    if not dated:
        while first > start and clean[first - 1] and not _is_name_row(grid, first - 1):
            first -= 1
    while last + 1 < stop and clean[last + 1] and not (grid.kinds[last + 1] == TEXT).any():
        last += 1
    return first, last


def _is_mistyped(grid: Grid, row: int, key: int) -> bool:
    """Whether a row at the edge of the data is itself data, with a mistyped number in its key column."""
    cell = grid.cell(row, key)
    mistyped = grid.kinds[row, key] == TEXT and len(cell) < 25 and re.search(r"\d", cell) and cell[-1] != ":"
    return bool(mistyped and is_number(grid.kinds[row]).any())


def _is_name_row(grid: Grid, row: int) -> bool:
    """Whether a row without numbers is part of the header: dashes under names, or a name like x."""
    cells = grid.row(row)
    named = (grid.kinds[row] == TEXT).any() or any(cell.lower() in ("x", "nd", "nc") for cell in cells)
    return bool(named) or set("".join(cells)) == {"-"}


def _note_footer(grid: Grid, rows: Integers, record: Mask, log: Log) -> None:
    if len(rows):
        first = next(cell for cell in grid.row(rows[0]) if cell)
        log.note(
            f"Left out as a footer: {grid.where(rows)}, starting {quote(first)}.",
            warn=bool(record[rows].any() or is_number(grid.kinds[rows]).any()),
        )


def _by_period(grid: Grid, section: Block) -> list[Block]:
    """Part annual, quarterly and monthly rows that share a date column."""
    rows = section.rows
    kinds = grid.kinds[rows, section.key]
    if not (kinds == DATE).any():
        return [section]
    sample = rows[:: 1 + len(rows) // 5000]
    if len(set(split_dates(grid.cells(sample, section.key)).form) & set(_PERIODS)) < 2:
        return [section]
    parts = split_dates(grid.cells(rows, section.key))
    forms = [form for form in _PERIODS if np.count_nonzero(parts.form == form)]
    years = parts.year[parts.form == Form.MONTH]
    if set(forms) == {Form.MONTH, Form.YEAR} and (parts.month[parts.form == Form.MONTH] == years % 100 + 1).all():
        return [section]  # fiscal years, of which 2001-02 only looks like a month
    groups = {_PERIODS[form]: parts.form == form for form in forms}
    if (days := (parts.form != Form.NONE) & ~np.isin(parts.form, forms)).any():
        groups["daily or weekly"] = days
    # Unreadable dates stay with the largest group, where they are reported.
    groups[max(groups, key=lambda name: groups[name].sum())] |= parts.form == Form.NONE
    blocks = [Block(rows[group], section.above, section.key, period) for period, group in groups.items()]
    return sorted(blocks, key=lambda block: block.rows[0])


def _describe(grid: Grid, block: Block) -> str:
    first, last = (grid.cell(row, block.key) for row in block.rows[[0, -1]])
    size = counted(len(block.rows), f"{block.period} row".strip())
    title = ""
    for row in block.above[-3:] if len(block.above) and block.above[0] else ():
        if len(words := [cell for cell in grid.row(row) if cell]) == 1:
            title = f"{quote(words[0])}, "
    return f"{title}{size} from {grid.where(block.rows[:1])}, {first[:30]} to {last[:30]}"
