"""The measured species, beside the stylised forest."""

from collections.abc import Callable
from pathlib import Path

from measuring import Command, Targets, alternate, cpu_ratio, cpu_seconds, peak_bytes, print_header, print_row

STAND = str(Path(__file__).resolve().parent / "spruce-stand.yaml")


def compare_measured_trees(meristem: Callable[..., Command], repeats: int, targets: Targets) -> None:
    scenes = {"One oak, for 50 years": (meristem("quercus-robur", "--until", "50"), 2),
              "81 spruces, 2.2 m apart, for 50 years": (meristem(STAND), 25),
              "`mixed-wood`": (meristem("mixed-wood"), None)}
    commands = {name: command for name, (command, _) in scenes.items()}
    runs = alternate({"forest": meristem("forest")} | commands, repeats)
    print_header("Scene", "Time", "Peak memory", "Over `forest`'s time")
    for name, (_, target) in scenes.items():
        ratio = cpu_ratio(runs[name], runs["forest"])
        print_row(name, f"{cpu_seconds(runs[name]):.1f} s", f"{peak_bytes(runs[name]) / 1e6:.0f} MB",
                  targets.at_most(ratio, target) if target else f"{ratio:.3g}")
