"""Runs programs in turn, and compares their times and memory."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Command:
    words: list[str]
    folder: Path | None = None
    environment: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Measurement:
    cpu_seconds: float
    wall_seconds: float
    peak_bytes: int
    output: str


Runs = list[Measurement]


def measure(command: Command) -> Measurement:
    """Of the whole process."""
    start = time.perf_counter()
    with subprocess.Popen(command.words, cwd=command.folder, env=os.environ | command.environment, text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command.words)} failed")
    return Measurement(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss * 1024, output)


def measure_warm(command: Command) -> Measurement:
    """A virtual machine may hand idle memory back to its host. The first short run would pay to regain it, and spare the next program."""
    first = measure(command)
    return measure(command) if first.wall_seconds < 10 else first


def alternate(commands: dict[str, Command], repeats: int, how: Callable[[Command], Measurement] = measure) -> dict[str, Runs]:
    """One run of each in turn, so that a change in the machine's speed meets them all."""
    runs: dict[str, Runs] = {name: [] for name in commands}
    for _ in range(repeats):
        for name, command in commands.items():
            runs[name].append(how(command))
    return runs


def cpu_seconds(runs: Runs) -> float:
    return statistics.median(run.cpu_seconds for run in runs)


def cpu_ratio(slower: Runs, faster: Runs) -> float:
    return statistics.median(a.cpu_seconds / b.cpu_seconds for a, b in zip(slower, faster))


def peak_bytes(runs: Runs) -> int:
    return max(run.peak_bytes for run in runs)


class Targets:
    """Remembers whether any was missed."""

    def __init__(self) -> None:
        self.all_met = True

    def at_least(self, value: float, target: float) -> str:
        return self._judge(value, f"at least {target:g}", value >= target)

    def at_most(self, value: float, target: float) -> str:
        return self._judge(value, f"at most {target:g}", value <= target)

    def _judge(self, value: float, target: str, met: bool) -> str:
        self.all_met = self.all_met and met
        return f"{value:.{3 if value < 1000 else 4}g} ({target}{'' if met else ': MISSED'})"


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|" + "---|" * len(cells))
