"""Grows the measured species with the program, as a user would, and reads its tables of plants."""

import csv
import json
import math
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from pathlib import Path

from figures import REINEKE_EXPONENT

HECTARE = 10_000


@dataclass(frozen=True)
class Tree:
    age: float
    diameter: float  # Centimetres, at breast height
    foot_diameter: float
    height: float
    crown_width: float
    leaf_area: float
    wood_volume: float
    dry_mass: float


@dataclass(frozen=True)
class Life:
    """One tree in the open, at rising ages."""

    stages: list[Tree]

    def at_age(self, age: float) -> Tree | None:
        return next((tree for tree in self.stages if tree.age == age), None)

    def at_diameter(self, diameter: float) -> Tree | None:
        for before, after in zip(self.stages, self.stages[1:]):
            if 0 < before.diameter <= diameter < after.diameter:
                # Sizes are near to power laws of one another.
                share = math.log(diameter / before.diameter) / math.log(after.diameter / before.diameter)
                pairs = ((getattr(before, size.name), getattr(after, size.name)) for size in fields(Tree))
                return Tree(*(low * (high / low) ** share for low, high in pairs))
        return None


@dataclass(frozen=True)
class Layout:
    rows: int
    spacing: float
    years: int

    @property
    def side(self) -> float:
        return self.rows * self.spacing


@dataclass(frozen=True)
class Census:
    """The living trees of a stand at one age."""

    age: int
    area: float
    trees: list[Tree]

    @property
    def stems(self) -> float:
        return len(self.trees) * HECTARE / self.area

    @property
    def diameter(self) -> float:
        return math.sqrt(statistics.mean(tree.diameter ** 2 for tree in self.trees))

    @property
    def density_index(self) -> float:
        return self.stems * float((self.diameter / 25) ** REINEKE_EXPONENT)

    @property
    def top_height(self) -> float:
        """Of the 100 thickest trees in a hectare."""
        thickest = sorted(self.trees, key=lambda tree: -tree.diameter)
        return statistics.mean(tree.height for tree in thickest[:max(1, round(100 * self.area / HECTARE))])

    @property
    def mean_height(self) -> float:
        return statistics.mean(tree.height for tree in self.trees)

    @property
    def leaf_area_index(self) -> float:
        return sum(tree.leaf_area for tree in self.trees) / self.area


@dataclass(frozen=True)
class Stand:
    layout: Layout
    censuses: list[Census]

    def at_age(self, age: int) -> Census | None:
        return next((census for census in self.censuses if census.age == age), None)

    def thinning(self) -> list[Census]:
        """From when a tenth of the trees have died."""
        return [census for census in self.censuses if len(census.trees) <= 0.9 * self.layout.rows ** 2]


class Nursery:
    def __init__(self, program: Path, settings: list[str]) -> None:
        self._program = program
        self._settings = [word for setting in settings for word in ("--set", setting)]

    def grow_alone(self, species: str, seed: int, ages: Iterable[int],
                   is_done: Callable[[Tree], bool]) -> Life:
        stages = self._grow({"include": species, "plants": {"species": species}}, seed, ages,
                            lambda trees: is_done(trees[0]))
        return Life([trees[0] for trees in stages.values()])

    def grow_stand(self, species: str, seed: int, layout: Layout, ages: Iterable[int]) -> Stand:
        params = {"plot_side": layout.side}
        plants = {"species": species, "count": layout.rows ** 2, "spacing": layout.spacing}
        stages = self._grow({"include": species, "params": params, "plants": plants}, seed,
                            (age for age in ages if age <= layout.years), lambda _: False)
        return Stand(layout, [Census(age, layout.side ** 2, trees) for age, trees in stages.items()])

    def _grow(self, scene: dict[str, object], seed: int, ages: Iterable[int],
              is_done: Callable[[list[Tree]], bool]) -> dict[int, list[Tree]]:
        """Stops early if all have died."""
        scene["measures"] = {"foot": {"max": "radius", "by": "plant"},
                             "leaves": {"sum": "leaves", "by": "plant"}}
        stages = {}
        with tempfile.TemporaryDirectory() as name:
            scene_file, snapshot, table = (Path(name, file) for file in ("t.yaml", "t.meristem", "t.csv"))
            scene_file.write_text(json.dumps(scene))
            start = [str(scene_file), "--seed", str(seed), *self._settings]
            for age in ages:
                done = subprocess.run([str(self._program), "run", *start, "--until", str(age), "--json",
                                       "--threads", "1", "--plants", str(table), "--out", str(snapshot)],
                                      capture_output=True, text=True, check=False)
                if done.returncode != 0:
                    raise RuntimeError(done.stderr)
                parameters = json.loads(done.stdout)["species_params"][scene["include"]]
                with table.open(newline="") as rows:
                    trees = [_tree_of(row, parameters) for row in csv.DictReader(rows)]
                if not trees:
                    break
                stages[age] = trees
                if is_done(trees):
                    break
                start = [str(snapshot)]
        return stages


def _tree_of(row: dict[str, str], parameters: dict[str, float]) -> Tree:
    volume = float(row["wood_volume"])
    return Tree(age=float(row["age"]), diameter=100 * float(row["dbh"]),
                foot_diameter=200 * float(row["foot"]), height=float(row["height"]),
                crown_width=float(row["crown_width"]), leaf_area=float(row["leaf_area"]), wood_volume=volume,
                dry_mass=volume * parameters["wood_density"] + float(row["leaves"]) * parameters["leaf_mass"])
