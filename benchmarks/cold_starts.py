"""A class arrives at a sleeping server, again and again: `python -m benchmarks.cold_starts`."""

import argparse
import sys

from benchmarks.stage import euro_environment
from tests.support.crowd import arrive_together
from tests.support.dashboard import serve


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--starts", type=int, default=20)
    parser.add_argument("--visitors", type=int, default=30)
    options = parser.parse_args()
    failed = 0
    for start in range(options.starts):
        with euro_environment() as environment, serve(environment) as (address, _):
            failures = arrive_together(address, options.visitors, start)
        failed += len(failures)
        print(f"Start {start + 1}: {len(failures)} of {options.visitors} visitors failed", *failures, sep="\n  ")
    print(f"{failed} of {options.starts * options.visitors} first visits failed.")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
