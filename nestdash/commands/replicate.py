"""`nestdash replicate`: the paper's tables."""

import argparse

from nestdash.commands import output
from nestdash.lab import paper
from nestdash.spec import checks


def add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tables", nargs="*", type=int, metavar="TABLE", help="1 to 9 (default: all)")
    parser.add_argument("--literal", action="store_true", help="follow the text, not the settings that match")
    parser.add_argument("--replications", type=int, default=paper.PAPER_REPLICATIONS, help="default: 10000")


def run(options: argparse.Namespace) -> None:
    tables = sorted({checks.whole("The table", each, 1, 9) for each in options.tables or paper.TITLES})
    reading = "literal" if options.literal else "matching"
    parts, notes = [], []
    if tables != [9]:
        parts.append(paper.recompute_cells(paper.published_cells(tables), reading, options.replications, options.seed))
    if 9 in tables:
        rates = paper.load_currencies()
        parts.append(paper.recompute_table_9(rates.frame, reading))
        notes = [*rates.notes, *([paper.ECB_CAVEAT] if any(each.origin == "ecb" for each in rates.sources) else [])]
    if options.json:
        cells = [cell for part in parts for cell in output.plain(part).to_dict("records")]
        output.print_json({"reading": reading, "cells": cells, "notes": notes})
        return
    for part in parts:
        for number, table in part.groupby("table"):
            print(f"Table {number}. {paper.TITLES[int(str(number))]} ({reading} settings)")
            shown = table.drop(columns="table").dropna(axis=1, how="all").round(4).round({"z": 1})
            print(shown.to_string(index=False, na_rep=""), paper.agreement(table), "", sep="\n")
        if part["table"].nunique() > 1:
            print(f"All the simulated tables, {paper.agreement(part)}\n")
    print(*notes, sep="\n")
