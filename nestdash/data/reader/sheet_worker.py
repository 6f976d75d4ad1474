"""Read one sheet in a process of its own: `python sheet_worker.py MEMORY MAX_CELLS SHEET`.

Calamine lays a sheet out as a dense rectangle and aborts the process if that allocation fails, which no
`except` can catch. A few bytes can ask for gigabytes, so it runs here, under a memory limit.

The workbook comes on standard input. Marshalled values go to standard output: the worksheets' names, each
with whether it is visible; then the shape of the worksheet at position SHEET, if there is one; then its cells
in chunks of text and of numbers.
"""

import contextlib
import io
import marshal
import math
import sys
from array import array

OUT_OF_MEMORY = 3
_CHUNK = 100_000


def _limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        for limit, value in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, size)):
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(limit, (value, value))


def _send(value: tuple[list[str], bytes] | tuple[int, int] | list[tuple[str, bool]]) -> None:
    message = marshal.dumps(value)
    sys.stdout.buffer.write(len(message).to_bytes(8, "little") + message)


def main(memory: int, max_cells: int, position: int) -> None:
    """Send the workbook on standard input to standard output."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _limit_memory(memory)
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = [
        (sheet.name, sheet.visible == SheetVisibleEnum.Visible)
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]
    _send(sheets)
    if not 0 <= position < len(sheets):
        return
    sheet = book.get_sheet_by_name(sheets[position][0])
    height, width = (0, 0) if sheet.end is None else (sheet.end[0] + 1, sheet.width)
    _send((height, width))
    if not 0 < height * width <= max_cells:
        return
    text: list[str] = []
    numbers = array("d")
    for row in sheet.iter_rows():
        for cell in row[-width:]:
            if isinstance(cell, float | int):
                text.append("")
                numbers.append(cell)
            else:
                text.append(str(cell))
                numbers.append(math.nan)
        if len(text) > _CHUNK:
            _send((text, numbers.tobytes()))
            text, numbers = [], array("d")
    _send((text, numbers.tobytes()))


if __name__ == "__main__":
    try:
        main(*map(int, sys.argv[1:]))
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
