"""Whether ten times the input costs about ten times as much."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import Command, Targets, alternate, cpu_ratio, cpu_seconds, peak_bytes, print_header, print_row

SWAY = "{set: {turn: 'uniform(-1, 1)'}}, {type: pipes}, {when: chance(0.001), remove: limb}"


def long_scene(size: int) -> str:
    """So many parameters, rules of one species, entries of plants and events; and a tenth as many species."""
    def lines(pattern: str, count: int = size) -> str:
        return "".join(pattern.replace("#", str(i)).replace("%", str(i // 10)) + "\n" for i in range(count))

    return ("ticks: 1\nparams:\n" + lines("  p#: #") + "species:\n" + lines("  s#: {start: {kind: stem}}", size // 10) +
            "  busy:\n    start: {kind: stem}\n    rules:\n" + lines("      - {when: age > p#, set: {length: length + #}}") +
            "plants:\n  - {species: busy}\n" + lines("  - {species: s%, at: [#, 0, 1]}") +
            "events:\n" + lines("  - {tick: 1, cut: {plant: #, limb: 1, at: 0.5}}"))


def deep_chain(size: int) -> str:
    return f"ticks: 10\nspecies: {{s: {{start: {{kind: stem, repeat: {size}}}, rules: [{SWAY}]}}}}"


def wide_fork(size: int) -> str:
    return f"ticks: 100\nspecies: {{s: {{start: {{kind: stem, sprout: {{kind: stem, count: {size}}}}}, rules: [{SWAY}]}}}}"


def limb_turnover(ticks: int) -> str:
    return f"""
ticks: {ticks}
light: {{cell: 0.5}}
species:
  s:
    limbs: {{leaf: {{attributes: {{light: 1}}}}}}
    start: {{kind: stem}}
    rules:
      - {{type: light, for: leaf}}
      - {{for: stem, sprout: {{kind: leaf, count: 50, roll: 'uniform(0, 360)', turn: 'uniform(0, 90)'}}}}
      - {{for: leaf, when: age > 10 and chance(0.2), remove: limb}}
insects: {{a: {{breeds: insect.age == 3, dies: insect.age > 3, when_cut: falls, release: {{count: 20}}}}}}"""


def plant_turnover(ticks: int) -> str:
    return f"""
ticks: {ticks}
species:
  s:
    start: {{kind: stem, sprout: {{kind: leaf, count: 20}}}}
    rules:
      - {{type: seeding, when: level == 1 and age == 10}}
      - {{when: level == 1 and age == 20, remove: branch}}
plants: {{species: s, count: 100}}"""


def timed_removals(start: str) -> str:
    """Each of most limbs goes at a moment of its own, all within one tick."""
    return f"""
ticks: 1
species:
  s:
    limbs: {{doomed: {{extends: stem, attributes: {{life: 'uniform(0.1, 0.9)'}}}}}}
    start: {start}
    rules: [{{type: continuous, for: doomed, events: [{{when: age >= life, remove: limb}}]}}]"""


def removals_from_fork(size: int) -> str:
    return timed_removals(f"{{kind: stem, sprout: {{kind: doomed, count: {size}, sprout: {{kind: stem, count: 2}}}}}}")


def removals_from_chain(size: int) -> str:
    return timed_removals(f"{{kind: doomed, repeat: {size}, sprout: {{kind: stem}}}}")


def cuts_at_fork(size: int) -> str:
    """One cut a tick, whose signal passes the fork."""
    return f"""
ticks: {size // 2}
species:
  s:
    limbs: {{twig: {{extends: stem, attributes: {{due: 0}}}}}}
    start: {{kind: stem, sprout: {{kind: twig, count: {size}, due: index + 1}}}}
    rules: [{{for: twig, when: tick == due, cut: 0}}, {{type: wake-buds, for: stem}}]"""


def flights(size: int) -> str:
    """As many insects as plants."""
    return f"""
ticks: 5
species: {{s: {{start: {{kind: stem}}}}}}
plants: {{species: s, count: {size}, layout: grid, spacing: 3}}
insects: {{near: {{flies: true, release: {{count: {size}}}}}, far: {{flies: true, range: 1e6, release: {{count: {size}}}}}}}"""


def stirred_neighbours(size: int) -> str:
    """Limbs over a disc, at one density, of which one moves in each tick."""
    return f"""
ticks: {size // 2}
species:
  s:
    limbs: {{stem: {{attributes: {{due: 0, crowding: 0}}}}}}
    start: {{kind: stem, count: {size}, due: index + 1, roll: 137.5 * index, turn: 90, length: sqrt(index)}}
    rules: [{{when: tick == due, set: {{length: length + 1}}}}, {{type: neighbours, attribute: crowding, within: 5}}]"""


def compare_inputs(meristem: Callable[[str], Command], repeats: int, targets: Targets) -> None:
    print_header("Input", "Size", "Time", "Memory", "Times that of a tenth: time", "Memory")
    # The small ones first: a child's peak memory starts at this program's, which the long scene's text raises.
    for name, scene, size, most_memory in [
        ("Turnover of limbs and insects, in ticks", limb_turnover, 50_000, 1.1),
        ("Turnover of plants, in ticks", plant_turnover, 10_000, 1.1),
        ("One limb's children", wide_fork, 100_000, 12),
        ("Removals by events, from a fork", removals_from_fork, 100_000, 12),
        ("Removals by events, from a chain", removals_from_chain, 100_000, 12),
        ("Cuts at a fork, one a tick", cuts_at_fork, 100_000, 12),
        ("Flights, among as many plants", flights, 50_000, 12),
        ("Neighbours, with one move a tick", stirred_neighbours, 20_000, 12),
        ("A deep chain, in limbs", deep_chain, 1_000_000, 12),
        ("A long scene, in rules", long_scene, 20_000, 12),
    ]:
        with tempfile.TemporaryDirectory() as folder:
            paths = {"small": Path(folder) / "small.yaml", "large": Path(folder) / "large.yaml"}
            paths["small"].write_text(scene(size // 10))
            paths["large"].write_text(scene(size))
            runs = alternate({which: meristem(str(path)) for which, path in paths.items()}, repeats)
        print_row(name, f"{size:,}", f"{cpu_seconds(runs['large']):.2f} s", f"{peak_bytes(runs['large']) / 1e6:.0f} MB",
                  targets.at_most(cpu_ratio(runs["large"], runs["small"]), 14),
                  targets.at_most(peak_bytes(runs["large"]) / peak_bytes(runs["small"]), most_memory))
