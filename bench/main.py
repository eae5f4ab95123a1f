"""Runs the named workloads, or all of them, and prints the tables of docs/performance.md."""

import sys
from typing import Callable

import compare
import growth
import loading
import normals
import panels
import peers
import regression
import shapes
from harness import Server, Skipped
from report import Lines, print_report

WORKLOADS: dict[str, tuple[str, Callable[[Server], Lines]]] = {
    workload.__name__: (topic.HEADING, workload)
    for topic in (shapes, peers, compare, panels, growth, normals, regression, loading)
    for workload in topic.WORKLOADS}


def run(names: list[str]) -> Lines:
    last_heading = None
    for name in names:
        heading, workload = WORKLOADS[name]
        if heading != last_heading:
            yield heading
        last_heading = heading
        try:
            yield from workload(Server())
        except Skipped as reason:
            yield f"Skipped `{name}`: {reason}."


def main(names: list[str]) -> None:
    if not set(names) <= set(WORKLOADS):
        raise SystemExit(f"The workloads are {', '.join(WORKLOADS)}.")
    print_report(run(names or list(WORKLOADS)))


if __name__ == "__main__":
    main(sys.argv[1:])
