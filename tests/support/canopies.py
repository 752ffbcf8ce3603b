"""Scenes of flat leaves at random places, each a plant of its own, for tests of radiation."""

import math
import random

from support.scenes import SceneTest

# A flat blade whose widest point is in the middle is a parabola on each side, and has 2/3 of its rectangle.
# The small width at its base adds a little.
AREA_OVER_RECTANGLE = 2 / 3 + 0.03 / 4

LEAVES = """ticks: 0
params: {high: 0, lean: 0, bearing: 0, size: 0.1}
radiation: RADIATION
species:
  leaves:
    limbs:
      post: {radius: 0}
      leaf: {droop: 0, cup: 0, widest: 0.5, breadth: 0.6}
    start: {kind: post, length: high, sprout: {kind: leaf, length: size, roll: bearing, pitch: 90 - lean}}
    rules: [{type: radiation}]
plants: {species: leaves, file: leaves.csv}
"""

# Densities of the leaves' inclination, in radians.
DISTRIBUTIONS = {
    "spherical": math.sin,
    "planophile": lambda a: (1 + math.cos(2 * a)) / 2,
    "erectophile": lambda a: (1 - math.cos(2 * a)) / 2,
    "even": lambda a: 1,
}


def leaf_area(size):
    return AREA_OVER_RECTANGLE * 0.6 * size * size


class CanopyTest(SceneTest):
    def setUp(self):
        super().setUp()
        self.dice = random.Random(1)

    def inclination(self, distribution):
        while distribution != "level":
            angle = self.dice.uniform(0, math.pi / 2)
            if self.dice.random() < DISTRIBUTIONS[distribution](angle):
                return math.degrees(angle)
        return 0

    def place_leaves(self, places, distribution="spherical", size=0.1):
        rows = [f"{x},{z},{y},{self.inclination(distribution)},{self.dice.uniform(0, 360)},{size}"
                for x, y, z in places]
        self.write("leaves.csv", "\n".join(["x,z,high,lean,bearing,size", *rows]) + "\n")

    def even_canopy(self, index, distribution="spherical", side=8, heights=(0.5, 2.5), size=0.1):
        """Over a square plot, with that leaf area index."""
        count = round(index * side * side / leaf_area(size))
        ranges = [(-side / 2, side / 2), heights, (-side / 2, side / 2)]
        places = [[self.dice.uniform(*limits) for limits in ranges] for _ in range(count)]
        self.place_leaves(places, distribution, size)

    def in_ball(self, centre, radius, count):
        places = []
        while len(places) < count:
            offset = [self.dice.uniform(-radius, radius) for _ in range(3)]
            if math.hypot(*offset) <= radius:
                places.append([middle + part for middle, part in zip(centre, offset)])
        return places

    def shine(self, radiation, more=""):
        """The measures, without 'radiation.' in their names."""
        summary = self.summary(self.write("s.yaml", LEAVES.replace("RADIATION", radiation) + more))
        return {name.removeprefix("radiation."): value for name, value in summary["measures"].items()}
