"""Rows of plants, the table of plants, leaf area, units, room to grow, and the two crops."""

import itertools
import json
import math
import unittest

import numpy

from support.cluster import ClusterTest, mpirun
from support.scenes import SceneTest

TREES = """ticks: 5
terrain: 2 + x / 10
params: {girth: {default: 0.1, unit: m}}
species:
  forked:
    limbs: {stem: {taper: 1, attributes: {sap: {default: 2, unit: ml, doc: What rises}}}}
    start:
      kind: stem
      radius: 0.3
      sprout:
        - {kind: stem, turn: 60, length: 2, radius: girth,
           sprout: {kind: stem, turn: 120, length: 2, radius: 0.01}}
        - {kind: stem, pitch: 45, length: 2, radius: 0.2, taper: 0.5}
plants: {species: forked, file: trees.csv}
measures: {sap: {sum: sap, by: plant, unit: ml}, all: {count: true}}
"""
SURVEY = 'id;x;z;time;treatment;height\n007;0;1;;"=cut; hard";-2,5\nB2;40;3;2;control;\n'


class Tables(SceneTest, ClusterTest):
    def test_rows_run_along_x(self):
        self.grow("ticks: 0\nspecies: {s: {start: {kind: stem}}}\n"
                  "plants: {species: s, count: 6, rows: 2, spacing: [4, 0.5]}")
        self.assertEqual(list(zip(self.column("z"), self.column("x"))),
                         list(itertools.product([-2, 2], [-0.5, 0, 0.5])))

    def test_the_table_of_plants_has_a_foresters_measures_and_the_users_columns(self):
        self.write("trees.csv", SURVEY)
        self.grow(TREES, "--plants", "plants.csv")
        first, second = self.table("plants.csv")
        self.assertEqual(
            ",".join(first), "plant,species,x,z,age,limbs,height,dbh,crown_width,wood_volume,leaf_area,"
            "sap,id,time,treatment,height_")
        tapered = 0.4 * (1 - 0.5 * 0.3 / math.sqrt(2))
        volume = math.pi * (0.3**2 + 2 * 0.1**2 + 2 * 0.01**2 + 2 * 0.2**2 * 1.75 / 3)
        width = (math.sqrt(3) + math.sqrt(2)) / 2
        self.assert_close([float(second[key]) for key in list(second)[2:12]],
                          [40, 3, 3, 4, 1 + math.sqrt(2), math.hypot(0.2, tapered), width, volume, 0, 8])
        self.assertEqual([first[key] for key in ("id", "treatment", "height_")],
                         ["007", "'=cut; hard", "-2.5"])
        self.assertEqual([limb["id_"] for limb in self.limbs], ["007"] * 4 + ["B2"] * 4)

        self.meristem("run", "s.yaml", "--ticks", "3", "--out", "s.meristem")
        self.meristem("run", "s.meristem", "--plants", "resumed.csv")
        self.divided(2, "s.yaml", "--plants", "divided.csv")
        for other in ("resumed.csv", "divided.csv"):
            self.assertEqual(self.table(other), [first, second])
        self.meristem("sweep", "s.yaml", "--vary", "girth=0,0.1", "--out", "runs.csv", "--plants",
                      "swept.csv")
        swept = self.table("swept.csv")
        self.assertEqual(swept[3], {**second, "girth": "0.1", "seed": "1", "run": "2"})
        self.assertAlmostEqual(float(swept[0]["dbh"]), tapered)

    def test_check_shows_units(self):
        self.write("trees.csv", SURVEY)
        self.assertRegex(
            self.meristem("check", self.write("s.yaml", TREES)).stdout,
            r"(?s)girth = 0.1 m.*sap \(ml\) +What rises.*sap \(ml\)")
        units = json.loads(self.meristem("check", "s.yaml", "--json").stdout)["units"]
        self.assertEqual(units, {"params": {"girth": "m"}, "attributes": {"sap": "ml"}, "plant": {},
                                 "measures": {"sap": "ml"}})


class LeafArea(SceneTest):
    def test_a_flat_blade_has_the_area_under_its_outline_and_rules_follow_it(self):
        # At 'widest: 0.5' the half widths are a Bezier curve on 0.03, 4/3, 4/3 and 0, with their mean.
        self.grow("""ticks: 3
species:
  s:
    limbs: {leaf: {cup: 0, droop: 0, widest: 0.5, attributes: {area: 0}}}
    start: {kind: leaf, length: 2}
    rules: [{when: tick == 3, set: {breadth: 0.25}}, {set: {area: leaf_area}}]
""")
        self.assert_close(self.column("area"), [2 * 0.5 * (0.03 + 8 / 3) / 4])

    def test_an_arched_and_cupped_blade_has_the_area_of_its_surface(self):
        widths = numpy.array([0.03, 4 / 3, 4 / 3, 0]) * 0.25
        legs = numpy.array([[math.cos(angle), -math.sin(angle)] for angle in numpy.radians([0, 45, 90])])
        joints = numpy.vstack([[0, 0], numpy.cumsum(legs, axis=0) / 3])
        ways = numpy.array([legs[0], (legs[0] + legs[1]) / 2, (legs[1] + legs[2]) / 2, legs[2]])
        v, u = numpy.meshgrid(numpy.linspace(0, 1, 400), numpy.linspace(-1, 1, 400))
        weights = numpy.stack([(1 - v)**3, 3 * (1 - v)**2 * v, 3 * (1 - v) * v**2, v**3], axis=-1)
        rise = 0.8 * (weights * widths) @ (ways[:, ::-1] * [-1, 1]) * u[..., None]**2
        points = numpy.dstack([u * (weights @ widths), weights @ joints + rise])
        diagonals = points[1:, 1:] - points[:-1, :-1], points[1:, :-1] - points[:-1, 1:]
        area = numpy.linalg.norm(numpy.cross(*diagonals), axis=-1).sum() / 2
        measures = self.grow(
            "ticks: 0\nspecies: {s: {start: {kind: leaf, widest: 0.5, droop: 90, cup: 0.8}}}\n"
            "measures: {area: {sum: leaf_area}}")["measures"]
        self.assertAlmostEqual(measures["area"] / area, 1, delta=0.002)

    def test_foliage_counts_in_full_and_a_scenes_own_attribute_comes_first(self):
        scene = """ticks: 0
species:
  a: {start: {kind: stem, leaves: 200, leaf_size: 0.1}}
  b: {start: {kind: stem, leaves: 2000, leaf_size: 0.1}}
measures: {area: {sum: leaf_area, by: species}}
"""
        measures = self.grow(scene)["measures"]
        self.assertAlmostEqual(measures["area.a"] / (200 * 0.095**2 * 0.54 * 2.63 / 4), 1, delta=0.1)
        self.assertAlmostEqual(measures["area.b"] / measures["area.a"], 10, delta=0.4)
        own = scene.replace("b: {", "b: {limbs: {stem: {attributes: {leaf_area: 7}}}, ")
        self.assertEqual(self.grow(own)["measures"], {"area.b": 7})


THICKET = """ticks: 12
room: {reach: 0.5}
species:
  s:
    limbs: {limb: {attributes: {gap: 0}}, stem: {length: 0.3, radius: 0.04}, apex: {radius: 0}}
    start: {kind: apex}
    rules:
      - {for: apex, when: tick < 11, insert: {kind: stem, turn: 'normal(0, 25)', twist: 'uniform(0, 360)'},
         sprout: {kind: apex, chance: 0.15, beside: true, turn: 60}}
      - {when: level == 5 and tick == 8 and chance(0.3), remove: branch}
      - {set: {gap: room.distance}}
      - {type: avoid, for: stem}
plants: {species: s, count: 9, spacing: 0.25}
"""


def distance_to_axis(points, base, tip):
    span = tip - base
    along = numpy.clip((points - base) @ span / max(span @ span, 1e-300), 0, 1)
    return numpy.linalg.norm(points - base - along[..., None] * span, axis=-1)


class Room(SceneTest, ClusterTest):
    def rods(self, scene):
        self.grow(scene, "--plants", "plants.csv")
        ends = {(plant["plant"], ""): numpy.array([float(plant["x"]), 0,
                                                   float(plant["z"])])
                for plant in self.table("plants.csv")}
        ends.update({(limb["plant"], limb["id"]): numpy.array([float(limb[axis]) for axis in "xyz"])
                     for limb in self.limbs})
        return [(limb, ends[limb["plant"], limb["parent"]], ends[limb["plant"], limb["id"]])
                for limb in self.limbs]

    def test_the_distance_is_that_to_the_nearest_limb_beyond_close_kin(self):
        rods = self.rods(THICKET)
        by_id = {(limb["plant"], limb["id"]): limb for limb in self.limbs}

        def down_from(limb):
            return [limb["id"]] + (down_from(by_id[limb["plant"], limb["parent"]]) if limb["parent"] else [])

        def is_kin(limb, other):
            between = (set(down_from(limb)) ^ set(down_from(other))) - {other["id"]}
            return limb["plant"] == other["plant"] and sum(
                float(by_id[limb["plant"], id]["length"]) for id in between) <= 1

        expected = [
            min([0.5] + [
                max(distance_to_axis(tip, base, end) - float(other["radius"]), 0)
                for other, base, end in rods if not is_kin(limb, other)
            ]) for limb, _, tip in rods
        ]
        self.assert_close(self.column("gap"), expected)
        self.assertGreater(len(set(expected)), 50)

    def test_a_newborn_limb_reads_the_reach(self):
        self.grow("ticks: 1\nroom: {reach: 0.4}\nspecies: {s: {start: {kind: stem}, rules:"
                  " [{sprout: {kind: stem}}, {set: {radius: max(limbs.room.distance)}}]}}")
        self.assertEqual(self.column("radius")[0], 0.4)

    def test_plants_that_avoid_one_another_do_not_cross(self):
        def least_gap(scene):
            stems = [rod for rod in self.rods(scene) if rod[0]["kind"] == "stem"]
            return min(
                distance_to_axis(numpy.linspace(base, tip, 30), *other[1:]).min() - 0.08
                for (limb, base, tip), other in itertools.combinations(stems, 2)
                if limb["plant"] != other[0]["plant"])

        self.assertLess(least_gap(THICKET.replace("      - {type: avoid, for: stem}\n", "")), -0.05)
        self.assertGreater(least_gap(THICKET), -0.015)

    def test_it_is_exact_comes_to_rest_and_needs_one_process(self):
        self.assert_exact(THICKET, [0, 5, 8])
        self.assertEqual(self.summary("s.yaml", "--ticks", "16")["last_tick"]["visited"], 0)
        self.assertIn("'room'",
                      self.refusal(THICKET.replace("room: {reach: 0.5}", "").replace("room.distance", "1")))
        self.assertIn("positive", self.refusal(THICKET.replace("reach: 0.5", "reach: 0")))
        self.assertIn("cannot be divided",
                      self.command(*mpirun(2, "run", self.write("s.yaml", THICKET)), status=2).stderr)


class Crops(SceneTest, ClusterTest):
    def test_the_tomato_loses_no_mass_and_thinning_gives_larger_fruit(self):
        def fruit(*options):
            measures = self.summary("tomato", "--series", "series.csv", "--out", "limbs.csv",
                                    *options)["measures"]
            self.assertLess(max(abs(float(row["unaccounted"])) for row in self.table("series.csv")), 1e-9)
            self.assertGreater(measures["picked"], 0)
            return max(float(limb["mass"]) for limb in self.table("limbs.csv") if limb["kind"] == "fruit")

        self.assertGreater(fruit("--set", "fruits_kept=3"), 1.1 * fruit("--set", "fruits_kept=8"))
        fruit("--dt", "0.25", "--set", "density=4")

    def test_maize_is_the_same_for_any_dt_and_on_two_processes(self):
        daily = self.summary("maize", "--until", "2024-07-01")
        for dt in ("0.4", "30"):
            other = self.summary("maize", "--until", "2024-07-01", "--dt", dt)
            # Light is a mean over the last tick, which differs.
            for name in ("leaf area index", "height", "leaves", "degree-days"):
                self.assertAlmostEqual(other["measures"][name], daily["measures"][name], delta=1e-6)
        self.assertEqual(self.divided(2, "maize", "--until", "2024-07-01")["hash"], daily["hash"])


if __name__ == "__main__":
    unittest.main()
