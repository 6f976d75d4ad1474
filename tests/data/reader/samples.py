"""Small files for the reader's tests."""

import io

import pandas as pd
import xlsxwriter

from nestdash.data.reader import read_table


def read(text, **options):
    return read_table(text.encode(), **options)


def column_file(cells, name="date", delimiter=","):
    """These cells beside a column x that holds 0.5, 1.5, 2.5 and so on."""
    return f"{name}{delimiter}x\n" + "".join(f'"{cell}"{delimiter}{i}.5\n' for i, cell in enumerate(cells))


def number_file(cells, delimiter=","):
    """These cells as a column x beside monthly dates."""
    return f"date{delimiter}x\n" + "".join(f'2020-{i:02}{delimiter}"{cell}"\n' for i, cell in enumerate(cells, 1))


def days(table):
    return list(table.frame.index.strftime("%Y-%m-%d"))


def months(count, start="1998-01-01"):
    return pd.date_range(start, periods=count, freq="MS")


def warned(table, *words):
    """Whether one warning holds all these words."""
    return any(all(word in warning for word in words) for warning in table.warnings)


def workbook(sheets, start=(0, 0), hidden=(), **options):
    """An xlsx file from {sheet name: rows}."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "default_date_format": "yyyy-mm-dd", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                sheet.write_row(start[0] + i, start[1], row)
            if name in hidden:
                sheet.hide()
            else:
                sheet.activate()
    return buffer.getvalue()
