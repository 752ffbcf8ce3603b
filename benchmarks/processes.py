"""One forest on one process, and divided among several."""

import json
import os
import statistics
import sys
from collections.abc import Callable

from measuring import Command, Runs, Targets, alternate, measure, peak_bytes, print_header, print_row

TREES = 2000


def under_mpirun(processes: int, command: Command) -> Command:
    """Over shared memory and loopback alone."""
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return Command(["mpirun", *as_root, "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader",
                    "--mca", "oob_tcp_if_include", "lo", "-n", str(processes), *command.words])


def wall_seconds(runs: Runs) -> float:
    return statistics.median(run.wall_seconds for run in runs)


def compare_processes(meristem: Callable[..., Command], repeats: int, targets: Targets) -> None:
    def forest(trees: int) -> Command:
        return meristem("big-forest", "--set", f"trees={trees}")

    runs = alternate({"1": forest(TREES)} | {str(count): under_mpirun(count, forest(TREES)) for count in (2, 4)}, repeats)
    if len({json.loads(run.output)["hash"] for some in runs.values() for run in some}) != 1:
        sys.exit("the hash depends on the processes")
    gain = statistics.median(one.wall_seconds / two.wall_seconds for one, two in zip(runs["1"], runs["2"]))
    one = peak_bytes(runs["1"])
    of_four = max(max(json.loads(run.output)["processes"]["peak_memory"]) for run in runs["4"])
    print_header(f"`big-forest`, {TREES:,} trees", "One process", "Several", "Ratio")
    print_row("Time, on two", f"{wall_seconds(runs['1']):.1f} s", f"{wall_seconds(runs['2']):.1f} s", targets.at_least(gain, 1.6))
    print_row("Peak memory of a process, on four", f"{one / 1e6:.0f} MB", f"{of_four / 1e6:.0f} MB", targets.at_most(of_four / one, 0.4))

    # Four times the trees have twice the border.
    print_header("Trees, on four processes", "Bytes exchanged a tick", "Times the last")
    last = None
    for trees in (TREES // 8, TREES // 2, 2 * TREES):
        summary = json.loads(measure(under_mpirun(4, forest(trees))).output)
        traffic = summary["processes"]["bytes_exchanged"] / summary["tick"]
        print_row(f"{trees:,}", f"{traffic:,.0f}", targets.at_most(traffic / last, 2.5) if last else "")
        last = traffic
