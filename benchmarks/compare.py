#!/usr/bin/env python3
"""Times Meristem beside other programs, and beside itself. Exits with 1 if a target is missed."""

import argparse
import json
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from frames import compare_frames
from inputs import compare_inputs
from measured_trees import compare_measured_trees
from measuring import (Command, Runs, Targets, alternate, cpu_ratio, cpu_seconds, measure, measure_warm, peak_bytes, print_header,
                       print_row)
from processes import compare_processes
from rule_classes import compare_classes

HERE = Path(__file__).resolve().parent
# Meristem asks for them, so the yardsticks that we wrote get them too.
HUGE_PAGES = {"MIMALLOC_LARGE_OS_PAGES": "1", "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
SECTIONS = ["hand_written", "workloads", "wordings", "classes", "productions", "threads", "processes", "release", "frames", "memory", "scaling", "inputs", "world_costs", "rule_costs", "radiation_costs", "measured_trees"]


@dataclass(frozen=True)
class Workload:
    name: str
    times_cpfg: float
    over_hand_written: float
    cpfg_defines: str
    """Its steps include those in which the model only lays out its start."""


WORKLOADS = [
    Workload("unfold", 1.5, 1.6, "STEPS 18, TURTLE"),
    Workload("orchard", 35, 1.0, "SIZE 1000, STEPS 211, TURTLE"),
    Workload("tips", 28, 1.3, "STEPS 1010, TURTLE"),
    Workload("diffuse", 30, 3, "SIZE 100000, STEPS 1018"),
]

# Scenes, their options, and their targets.
THREADED: list[tuple[str, list[str], float | None]] = [
    ("orchard", [], 1.6),
    ("forest", [], 1.6),
    ("unfold", [], 1.5),
    ("oak", ["--set", "years=120"], 1.5),
    (str(HERE / "one-large-plant.yaml"), [], None),
]
MEMORY: list[tuple[str, list[str], float]] = [
    ("orchard", [], 200),
    ("big-forest", ["--set", "trees=1000"], 400),
    ("forest", [], 600),
    (str(HERE / "seedlings.yaml"), [], 1500),
]


def limbs_of(runs: Runs) -> int:
    return int(json.loads(runs[0].output)["limbs"])


def length_of(runs: Runs) -> float:
    return float(sum(kind["length"] for kind in json.loads(runs[0].output)["kinds"].values()))


def check_same_plants(workload: Workload, ours: Runs, yardstick: Runs) -> None:
    if limbs_of(ours) != int(yardstick[0].output.split()[0]):
        sys.exit(f"{workload.name}: the programs grew different plants")


def write_model(workload: Workload, folder: Path) -> Path:
    defines = "".join(f"#define {define}\n" for define in workload.cpfg_defines.split(", "))
    (folder / "model.l").write_text(defines + (HERE / "cpfg" / f"{workload.name}.l").read_text())
    shutil.copyfile(HERE / "cpfg" / "bench.v", folder / "model.v")
    return folder / "model.l"


def cpfg_command(cpfg: Path, workload: Workload, folder: Path) -> Command:
    write_model(workload, folder)
    (folder / "colours.map").write_bytes(bytes(768))
    # It runs its preprocessor, which is built beside it, by name.
    path = f"{cpfg.parent}:/usr/bin:/bin"
    return Command([str(cpfg), "-g", "-m", "colours.map", "model.l", "model.v"], folder, {"PATH": path})


@dataclass
class Benchmark:
    programs: Path
    repeats: int
    cpfg: Path | None
    released: Path | None
    targets: Targets

    def meristem(self, scene: str, *options: str, threads: int = 1) -> Command:
        return Command([str(self.programs / "meristem"), "run", scene, "--json", "--threads", str(threads), *options])

    def yardstick(self, program: str, workload: Workload) -> Command:
        return Command([str(self.programs / program), workload.name], environment=HUGE_PAGES)

    def hand_written(self) -> None:
        """These runs are short, and so need more repeats."""
        print_header("Scene", "Meristem", "Hand-written", "Times slower")
        for workload in WORKLOADS:
            commands = {"ours": self.meristem(workload.name), "by hand": self.yardstick("hand_written", workload)}
            ours, by_hand = alternate(commands, 5 * self.repeats, measure_warm).values()
            check_same_plants(workload, ours, by_hand)
            print_row(f"`{workload.name}`", f"{cpu_seconds(ours):.2f} s", f"{cpu_seconds(by_hand):.2f} s",
                      self.targets.at_most(cpu_ratio(ours, by_hand), workload.over_hand_written))

    def workloads(self) -> None:
        print_header("Scene", "Meristem", "cpfg", "Times faster", "String L-system", "Times faster")
        for workload in WORKLOADS:
            with tempfile.TemporaryDirectory() as folder:
                commands = {"cpfg": cpfg_command(self.cpfg, workload, Path(folder))} if self.cpfg else {}
                commands["meristem"] = self.meristem(workload.name)
                commands["strings"] = self.yardstick("string_l_system", workload)
                self.report_workload(workload, alternate(commands, self.repeats, measure_warm))

    def report_workload(self, workload: Workload, runs: dict[str, Runs]) -> None:
        ours, strings = runs["meristem"], runs["strings"]
        check_same_plants(workload, ours, strings)
        total = float(measure(self.yardstick("hand_written", workload)).output.split()[1])
        if not math.isclose(total, float(strings[0].output.split()[1])):
            sys.exit(f"{workload.name}: the yardsticks grew different plants")
        cpfg = ["not given", ""]
        if "cpfg" in runs:
            cpfg = [f"{cpu_seconds(runs['cpfg']):.2f} s",
                    self.targets.at_least(cpu_ratio(runs["cpfg"], ours), workload.times_cpfg)]
        print_row(f"`{workload.name}`", f"{cpu_seconds(ours):.2f} s", *cpfg,
                  f"{cpu_seconds(strings):.2f} s", f"{cpu_ratio(strings, ours):.3g}")

    def wordings(self) -> None:
        print_header("Scene", "Time in other words, over that as shipped")
        for workload in WORKLOADS:
            other = str(HERE / "wordings" / f"{workload.name}.yaml")
            runs = alternate({"shipped": self.meristem(workload.name), "other": self.meristem(other)}, self.repeats)
            shipped, reworded = runs["shipped"], runs["other"]
            if limbs_of(shipped) != limbs_of(reworded) or not math.isclose(length_of(shipped), length_of(reworded)):
                sys.exit(f"{workload.name}: the two wordings grew different plants")
            print_row(f"`{workload.name}`", self.targets.at_most(cpu_ratio(reworded, shipped), 1.5))

    def productions(self) -> None:
        print_header("Model", "Meristem", "cpfg", "Times faster")
        for workload in WORKLOADS:
            with tempfile.TemporaryDirectory() as folder:
                commands = {"meristem": self.meristem(str(write_model(workload, Path(folder))))}
                if self.cpfg:
                    commands["cpfg"] = cpfg_command(self.cpfg, workload, Path(folder))
                runs = alternate(commands, self.repeats, measure_warm)
            cpfg = ["not given", ""]
            if self.cpfg:
                gain = cpu_ratio(runs["cpfg"], runs["meristem"])
                cpfg = [f"{cpu_seconds(runs['cpfg']):.2f} s",
                        self.targets.at_least(gain, 3) if workload.name in ("orchard", "tips") else f"{gain:.2g}"]
            print_row(f"`{workload.name}.l`", f"{cpu_seconds(runs['meristem']):.2f} s", *cpfg)

    def classes(self) -> None:
        compare_classes(self.meristem, self.programs.parent / "lib", self.repeats, self.targets)

    def processes(self) -> None:
        compare_processes(self.meristem, self.repeats, self.targets)

    def inputs(self) -> None:
        compare_inputs(self.meristem, self.repeats, self.targets)

    def threads(self) -> None:
        print_header("Scene", "One thread", "Two threads", "Times faster")
        for scene, options, target in THREADED:
            runs = alternate({str(count): self.meristem(scene, *options, threads=count) for count in (1, 2)}, self.repeats)
            if len({json.loads(run.output)["hash"] for run in runs["1"] + runs["2"]}) != 1:
                sys.exit(f"{scene}: the hash depends on the threads")
            gain = statistics.median(one.wall_seconds / two.wall_seconds for one, two in zip(runs["1"], runs["2"]))
            one, two = (statistics.median(run.wall_seconds for run in runs[count]) for count in ("1", "2"))
            print_row(f"`{Path(scene).stem}`", f"{one:.2f} s",
                      self.targets.at_most(two, 20) + " s" if scene == "forest" else f"{two:.2f} s",
                      self.targets.at_least(gain, target) if target else f"{gain:.3g}")

    def release(self) -> None:
        print_header("Scene", "Meristem", "The release", "Times faster")
        if not self.released:
            return print_row("`forest`", "", "not given", "")
        ours = self.meristem("forest")
        runs = alternate({"ours": ours, "released": Command([str(self.released), *ours.words[1:]])}, self.repeats)
        print_row("`forest`", f"{cpu_seconds(runs['ours']):.1f} s", f"{cpu_seconds(runs['released']):.1f} s",
                  self.targets.at_least(cpu_ratio(runs["released"], runs["ours"]), 1.5))

    def frames(self) -> None:
        compare_frames(self.programs, self.released, self.repeats, self.targets)

    def measured_trees(self) -> None:
        compare_measured_trees(self.meristem, self.repeats, self.targets)

    def memory(self) -> None:
        print_header("Scene", "Limbs", "Peak memory", "Bytes a limb")
        for scene, options, target in MEMORY:
            runs = [measure(self.meristem(scene, *options))]
            print_row(f"`{Path(scene).stem}`", f"{limbs_of(runs):,}", f"{peak_bytes(runs) / 1e6:.0f} MB",
                      self.targets.at_most(peak_bytes(runs) / limbs_of(runs), target))

    def scaling(self) -> None:
        print_header("Scene", "Trees", "Times the time", "Times the memory")
        for scene, trees in (("orchard", 900), ("big-forest", 200)):
            runs = alternate({str(factor): self.meristem(scene, "--set", f"trees={factor * trees}")
                              for factor in (1, 10)}, self.repeats)
            print_row(f"`{scene}`", f"{10 * trees:,} against {trees:,}",
                      self.targets.at_most(cpu_ratio(runs["10"], runs["1"]), 12),
                      self.targets.at_most(peak_bytes(runs["10"]) / peak_bytes(runs["1"]), 12))

    def run(self, section: str) -> None:
        if not section.endswith("_costs"):
            getattr(self, section)()
            return
        print(flush=True)
        if subprocess.run([self.programs / section], check=False).returncode != 0:
            self.targets.all_met = False


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpfg", type=Path, help="the path of a cpfg that is already built")
    parser.add_argument("--release", type=Path, help="the path of the program of release 8ba0796, in the folder where it was built")
    parser.add_argument("--only", choices=SECTIONS, action="append", help="a part to run (repeatable; default: all)")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each program (default: 3)")
    parser.add_argument("--build", type=Path, default=HERE.parent / "build")
    arguments = parser.parse_args()
    for program in (arguments.cpfg, arguments.release):
        if program and not program.is_file():
            parser.error(f"there is no file '{program}'")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    cpfg = arguments.cpfg.resolve() if arguments.cpfg else None
    benchmark = Benchmark(arguments.build.resolve() / "bin", arguments.repeats, cpfg, arguments.release, Targets())
    for section in arguments.only or SECTIONS:
        benchmark.run(section)
    return 0 if benchmark.targets.all_met else 1


if __name__ == "__main__":
    sys.exit(main())
