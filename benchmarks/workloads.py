#!/usr/bin/env python3
"""Times the four workload scenes beside the hand-written yardstick, alternating, on one thread."""

import argparse
import json
import os
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

WORKLOADS = ["unfold", "orchard", "tips", "diffuse"]
MOST_ORCHARD_RATIO = 4.0
MOST_ORCHARD_BYTES = 400.0


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_bytes: int
    output: str


def measure(command: list[str]) -> Measurement:
    """Whole-process CPU time and peak resident memory."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return Measurement(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024, output)


def compare(programs: Path, workload: str, repeats: int) -> bool:
    """Prints one row, and returns whether its targets are met."""
    ours: list[Measurement] = []
    theirs: list[Measurement] = []
    for _ in range(repeats):
        ours.append(measure([str(programs / "meristem"), "run", workload, "--threads", "1", "--json"]))
        theirs.append(measure([str(programs / "hand_written"), workload]))
    limbs = int(json.loads(ours[0].output)["limbs"])
    if limbs != int(theirs[0].output.split()[0]):
        sys.exit(f"{workload}: the two programs grew different plants")

    ratio = statistics.median(a.seconds / b.seconds for a, b in zip(ours, theirs))
    bytes_per_limb = max(run.peak_bytes for run in ours) / limbs
    our_seconds, their_seconds = (statistics.median(run.seconds for run in runs) for runs in (ours, theirs))
    print(f"| `{workload}` | {our_seconds:.2f} s | {their_seconds:.2f} s | {ratio:.1f} | {bytes_per_limb:.0f} |")
    return workload != "orchard" or (ratio <= MOST_ORCHARD_RATIO and bytes_per_limb <= MOST_ORCHARD_BYTES)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=7, help="runs of each program (default: 7)")
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parent.parent / "build")
    arguments = parser.parse_args()
    print("| Scene | Meristem | Hand-written | Median ratio | Bytes a limb |\n|---|---|---|---|---|")
    met = all([compare(arguments.build / "bin", workload, arguments.repeats) for workload in WORKLOADS])
    verdict = "met" if met else "MISSED"
    print(f"\norchard within {MOST_ORCHARD_RATIO:g} times, in {MOST_ORCHARD_BYTES:g} bytes a limb: {verdict}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
