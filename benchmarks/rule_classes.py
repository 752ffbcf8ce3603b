"""Times the workloads as users' C++ rule classes, beside the same rules in YAML."""

import json
import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from measuring import Command, Runs, Targets, alternate, cpu_ratio, cpu_seconds, measure_warm
from measuring import print_header, print_row


class Case(NamedTuple):
    workload: str
    base: str
    plugin: str
    target: float
    scene: str


CASES = [
    Case("unfold", "RuleFor", "more_rules", 1.5, """
ticks: 18
species:
  unfolding:
    limbs:
      internode: {extends: stem, taper: 0.707}
      apex: {attributes: {size: 100}}
    start: {kind: apex, radius: 15}
    rules: [{type: unfold, for: apex}]
"""),
    Case("orchard", "RuleFor", "cpp_rules", 1.5, """
ticks: 200
species:
  sapling:
    start: {kind: bough}
    rules: [{type: lengthen}, {type: thicken}, {type: fork}]
plants: {species: sapling, count: 1000, layout: grid, spacing: 10}
"""),
    Case("tips", "RuleFor", "cpp_rules", 1.5, """
ticks: 1010
species:
  tips:
    start: {kind: apex}
    rules: [{type: extend, for: apex}]
"""),
    Case("diffuse", "RuleFor", "cpp_rules", 10, """
ticks: 1000
species:
  filament:
    start: {kind: bead, repeat: 100000, u: 1 + index % 100}
    rules: [{type: mix}, {type: keep}]
"""),
    Case("diffuse", "CompiledRule", "more_rules", 1.2, """
ticks: 1000
species:
  filament:
    limbs:
      cell: {attributes: {u: 0}}
    start: {kind: cell, repeat: 100000, u: 1 + index % 100}
    rules: [{type: diffuse}]
"""),
]


def size_of(runs: Runs) -> tuple[int, float]:
    summary = json.loads(runs[0].output)
    return int(summary["limbs"]), float(sum(kind["length"] for kind in summary["kinds"].values()))


def compare_classes(meristem: Callable[..., Command], libraries: Path, repeats: int,
                    targets: Targets) -> None:
    print_header("Scene", "Class", "YAML", "C++", "Times the time")
    for case in CASES:
        with tempfile.TemporaryDirectory() as folder:
            scene = Path(folder) / "scene.yaml"
            scene.write_text(case.scene)
            own = meristem(str(scene), "--plugin", str(libraries / f"lib{case.plugin}.so"))
            runs = alternate({"yaml": meristem(case.workload), "class": own}, repeats, measure_warm)
        (limbs, length), (own_limbs, own_length) = size_of(runs["yaml"]), size_of(runs["class"])
        if limbs != own_limbs or (case.workload != "diffuse" and not math.isclose(length, own_length)):
            sys.exit(f"{case.workload}: the class grew another plant")
        print_row(f"`{case.workload}`", f"`{case.base}`", f"{cpu_seconds(runs['yaml']):.2f} s",
                  f"{cpu_seconds(runs['class']):.2f} s",
                  targets.at_most(cpu_ratio(runs["class"], runs["yaml"]), case.target))
