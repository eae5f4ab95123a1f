"""Runs the named workloads, or all of them, and prints a Markdown table."""

import sys

from harness import Server
from workloads import WORKLOADS


def main(names: list[str]) -> None:
    known = {workload.__name__: workload for workload in WORKLOADS}
    if not set(names) <= set(known):
        raise SystemExit(f"The workloads are {', '.join(known)}.")
    server = Server()
    print("| Work | Result | From |\n|---|---|---|")
    for name in names or known:
        for row in known[name](server):
            print(row, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
