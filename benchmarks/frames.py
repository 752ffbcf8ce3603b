"""Resting frames at the window's quality, beside those of release 8ba0796."""

import statistics
import subprocess
import tempfile
from pathlib import Path

from measuring import Targets, print_header, print_row

SCENES = [["orchard"], ["forest"], ["big-forest", "trees", "850", "leaf_scale", "1"]]


def build_against(build: Path, program: Path) -> None:
    libraries = build / "lib"
    source = Path(__file__).with_name("resting_frame.cpp")
    linked = [f"-lmeristem_{name}" for name in ("viewer", "rules", "limbs", "framework")]
    subprocess.run(["c++", "-std=c++20", "-O2", source, "-o", program, f"-I{build / 'include'}",
                    f"-L{libraries}", f"-Wl,-rpath,{libraries}", *linked], check=True)


def frame_seconds(process: "subprocess.Popen[str]") -> float:
    assert process.stdin and process.stdout
    print(file=process.stdin, flush=True)
    return float(process.stdout.readline())


def alternate_frames(programs: list[Path], scene: list[str], repeats: int) -> list[float]:
    """The first round does not count, since one program may still be growing the scene."""
    processes = [subprocess.Popen([str(program), *scene], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                  text=True) for program in programs]
    rounds = [[frame_seconds(process) for process in processes] for _ in range(repeats + 1)]
    for process in processes:
        process.communicate()
    return [statistics.median(seconds) for seconds in zip(*rounds[1:])]


def compare_frames(programs: Path, released: Path | None, repeats: int, targets: Targets) -> None:
    print_header("Resting frame", "Meristem", "The release", "Times the time")
    if not released:
        return print_row("", "", "not given", "")
    with tempfile.TemporaryDirectory() as folder:
        theirs = Path(folder) / "resting_frame"
        build_against(released.resolve().parent.parent, theirs)
        for scene in SCENES:
            now, then = alternate_frames([programs / "resting_frame", theirs], scene, repeats)
            print_row(f"`{scene[0]}`", f"{1000 * now:.0f} ms", f"{1000 * then:.0f} ms",
                      targets.at_most(now / then, 1.3))
