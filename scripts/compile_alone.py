"""Parses each file of a compile_commands.json alone, with Clang. Run it through `scripts/check-includes`.

Most of the time goes into a few headers, so those are precompiled. A file is given only the ones that it
includes anyway, or they would hide the very fault that this looks for.
"""

import functools
import json
import os
import re
import shlex
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
CLANG = ["clang++", "-std=c++20", "-w", "-fdelayed-template-parsing"]
COSTLY_HEADERS = (
    "filesystem",
    "fmt/format.h",
    "meristem/framework/detail/engine/plant_state.h",
    "meristem/framework/detail/engine/world_state.h",
    "meristem/framework/species.h",
    "meristem/framework/world.h",
    "osg/Geometry",
)
FEWEST_SHARERS = 3


@functools.cache
def included_by(file: Path) -> frozenset[str]:
    """Directly, or through the project's own headers."""
    names = set(re.findall(r"^#include <(.+?)>", file.read_text(), re.MULTILINE))
    for name in list(names):
        if name.startswith("meristem/"):
            names |= included_by(ROOT / name.removeprefix("meristem/"))
    for name in re.findall(r'^#include "(.+?)"', file.read_text(), re.MULTILINE):
        if (file.parent / name).exists():
            names |= included_by(file.parent / name)
    return frozenset(names)


class Setting(NamedTuple):
    """What files must have in common to share a precompiled header."""

    flags: tuple[str, ...]
    costly_headers: tuple[str, ...]


def setting_of(file: Path, command: str) -> Setting:
    words = shlex.split(command.replace("-isystem ", "-isystem"))
    return Setting(tuple(word for word in words if word.startswith(("-D", "-I", "-isystem", "-m"))),
                   tuple(name for name in COSTLY_HEADERS if name in included_by(file)))


def run_all(commands: list[list[str]]) -> None:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        if any(list(pool.map(subprocess.call, commands))):
            sys.exit(1)


def main(build: Path) -> None:
    settings = {entry["file"]: setting_of(Path(entry["file"]), entry["command"])
                for entry in json.loads((build / "compile_commands.json").read_text())}
    shared = {setting: build / f"shared-{number}.hpp"
              for number, (setting, sharers) in enumerate(Counter(settings.values()).items())
              if setting.costly_headers and sharers >= FEWEST_SHARERS}
    for setting, header in shared.items():
        header.write_text("".join(f"#include <{name}>\n" for name in setting.costly_headers))
    run_all([[*CLANG, *setting.flags, "-fpch-instantiate-templates", str(header), "-o", f"{header}.pch"]
             for setting, header in shared.items()])
    run_all([[*CLANG, *setting.flags, "-fsyntax-only", file,
              *(["-include-pch", f"{shared[setting]}.pch"] if setting in shared else [])]
             for file, setting in settings.items()])


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
