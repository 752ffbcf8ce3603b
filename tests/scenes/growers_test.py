"""How the measured trees answer cuts and insects, and the scenes that are built on that."""

import json
import math
import statistics
import unittest

from support.cluster import ClusterTest
from support.scenes import SceneTest

SEEDS = (1, 2, 3)
TOTALS = ("assimilated", "respired", "to_roots", "to_shoots", "to_fruit", "to_wood", "to_insects", "reserves")


class TreeTest(SceneTest):
    def tree(self, species, until, *rules, seed=1, **more):
        """Its variables at the end; nothing if it has died."""
        names = (*TOTALS, "foot_radius")
        scene = {"include": species, "until": until, "seed": seed, "plants": {"species": "t"},
                 "species": {"t": {"extends": species, "rules": list(rules)}},
                 "measures": {name: {"sum": name, "for": "plant"} for name in names}, **more}
        summary = self.grow(json.dumps(scene), "--threads", "1")
        self.wood = [limb for limb in self.limbs if limb["kind"] == "wood" and limb["dead"] == "0"]
        return summary["measures"] if summary["plants"] else None

    def height(self):
        return max(float(limb["y"]) for limb in self.wood)

    def new_shoots(self):
        """The length of each, by the limb that bears it."""
        new = {limb["id"]: limb for limb in self.wood if float(limb["age"]) < 0.9}
        first, lengths = {}, {}
        for number, limb in new.items():
            continues = limb["parent"] in new and new[limb["parent"]]["order"] == limb["order"]
            first[number] = first[limb["parent"]] if continues else (number, limb["parent"])
            lengths[first[number]] = lengths.get(first[number], 0) + float(limb["length"])
        return [(bearer, length) for (_, bearer), length in lengths.items()]

    def topping(self, species, age, share, seed=1, delay=0, **more):
        self.tree(species, age, seed=seed, **more)
        shape = {"where": f"y < {(1 - share) * self.height()}"}
        return {"type": "prune", "times": age + delay, "shape": shape}


class Pruning(TreeTest):
    def regrowth(self, age, share, delay=0, **more):
        """The number of new shoots, their mean length, their sum and the mean of the five longest."""
        found = []
        for seed in SEEDS:
            cut = [self.topping("malus-domestica", age, share, seed, delay, **more)] if share else []
            self.tree("malus-domestica", age + 1, *cut, seed=seed, **more)
            lengths = sorted(length for _, length in self.new_shoots())
            found.append((len(lengths), statistics.mean(lengths), sum(lengths), sum(lengths[-5:]) / 5))
        return [statistics.mean(column) for column in zip(*found)]

    def test_harder_pruning_gives_fewer_and_longer_shoots_and_less_in_all(self):
        # The order that Barden, DelValle and Myers (1989) found.
        for age, more in ((10, {}), (7, {"dt": 0.25, "delay": 0.5})):
            with self.subTest(age):
                counts, means, sums, longest = zip(*(self.regrowth(age, share, **more)
                                                     for share in (0, 0.25, 0.4, 0.6)))
                self.assertEqual(list(counts), sorted(counts, reverse=True))
                self.assertEqual(list(means), sorted(means))
                # Their two middle severities gave the same sum.
                self.assertGreater(sums[0], max(sums[1:3]))
                self.assertGreater(min(sums[1:3]), sums[3])
                self.assertGreater(longest[2] / longest[0], 1.4)

    def test_a_winter_cut_brings_more_growth_than_a_summer_cut(self):
        summer, winter = (self.regrowth(12, 0.4, delay, dt=0.25) for delay in (0, 0.5))
        self.assertGreater(winter[2], 1.1 * summer[2])

    def test_heading_wakes_buds_at_the_cut_and_thinning_few(self):
        at_cuts = {}
        for operation in ({"type": "head", "keep": 0.3}, {"type": "thin"}):
            at_cuts[operation["type"]] = 0
            for seed in SEEDS:
                boughs = {"for": "wood", "times": 9, "when": "order == 1 and lateral and has_next",
                          "take": {"count": 3, "highest": "parent.y * (radius > 0.006)"}}
                self.tree("malus-domestica", 10, operation | boughs, seed=seed)
                wounded = {limb["id"] for limb in self.wood if limb["wounds"] != "0"}
                at_cuts[operation["type"]] += sum(bearer in wounded for bearer, _ in self.new_shoots())
        self.assertGreaterEqual(at_cuts["head"], 3 * len(SEEDS))
        self.assertLess(at_cuts["thin"], at_cuts["head"] / 3)

    def test_heavy_pruning_slows_the_trunk_and_delays_fruit(self):
        for seed in SEEDS:
            cut = self.topping("malus-domestica", 6, 0.5, seed)
            uncut, pruned = (self.tree("malus-domestica", 9, *rules, seed=seed) for rules in ([], [cut]))
            self.assertLess(pruned["foot_radius"], 0.9 * uncut["foot_radius"])
            self.assertLess(pruned["to_fruit"], 0.9 * uncut["to_fruit"])

    def test_broadleaves_sprout_from_a_stump_or_a_pollard_and_conifers_do_not(self):
        stump = {"events": [{"time": 20, "cut": {"limb": 1, "at": 0.6}}]}
        for species in ("malus-domestica", "quercus-robur", "betula-pendula", "fagus-sylvatica"):
            with self.subTest(species):
                self.tree(species, 21, **stump)
                self.assertGreater(len(self.new_shoots()), 3)
                self.assertGreater(self.height(), 1)
                self.tree(species, 30, **stump)
                self.assertGreater(self.height(), 3)
        pollard = {"type": "prune", "times": 20, "every": 4, "when": "y > 2 or order > 0", "for": "wood"}
        self.tree("quercus-robur", 35, pollard)
        self.assertGreater(self.height(), 4)
        for species in ("picea-abies", "pinus-sylvestris"):
            self.assertIsNone(self.tree(species, 21, **stump))
        self.assertEqual(self.summary("coppice", "--until", 14, "--set", "sprouting=0")["plants"], 0)

    def test_a_seedling_that_is_cut_to_the_ground_grows_again(self):
        for seed in SEEDS:
            self.tree("quercus-robur", 9, seed=seed, events=[{"time": 2, "head": {"limb": 1, "keep": 0.1}}])
            self.assertGreater(self.height(), 1)

    def test_a_side_branch_takes_over_a_lost_leader(self):
        for species in ("picea-abies", "pinus-sylvestris"):
            with self.subTest(species):
                cut = self.topping(species, 14, 0.3)
                before = self.height()
                self.tree(species, 22, cut)
                (leader,) = (limb for limb in self.wood if limb["leading"] == "1" and limb["apex"] == "1")
                self.assertEqual(leader["order"], "1")
                self.assertAlmostEqual(float(leader["y"]), self.height(), delta=0.3)
                self.assertGreater(self.height(), before + 1)

    def test_thinning_fruit_gives_fewer_and_larger_apples(self):
        crops = []
        for rules in ([], [{"type": "thin-fruit", "for": "pome", "when": "chance(0.6)", "keep": 0}]):
            self.tree("malus-domestica", 12, *rules, dt=0.25)
            crops.append(self.column("mass", "pome"))
        self.assertLess(len(crops[1]), 0.7 * len(crops[0]))
        self.assertGreater(crops[1][0], 1.1 * crops[0][0])


class Damage(TreeTest):
    def larvae(self, count, years):
        releases = [{"time": 15 + year, "count": count} for year in range(years)]
        return {"larva": {"eats": {"leaves": True}, "dies": "insect.age > 1", "release": releases}}

    def test_an_oak_that_loses_leaves_fixes_less_makes_less_wood_and_in_the_end_dies(self):
        whole = self.tree("quercus-robur", 18)
        eaten = self.tree("quercus-robur", 18, insects=self.larvae(3000, 3))
        for name in ("assimilated", "to_wood", "foot_radius"):
            self.assertLess(eaten[name], 0.97 * whole[name], name)
        stripped = self.tree("quercus-robur", 17, insects=self.larvae(40000, 2))
        self.assertLess(stripped["reserves"], 0.7 * self.tree("quercus-robur", 17)["reserves"])
        self.assertIsNone(self.tree("quercus-robur", 23, insects=self.larvae(40000, 8)))

    def test_sap_feeders_are_a_sink_in_the_budget(self):
        aphid = {"colony": True, "unit": "day", "step": 5, "strategy": "still", "when_cut": "falls",
                 "eats": {"sap": "reserves", "rate": 1e-7, "tally": "to_insects"},
                 "release": {"time": 12, "count": 10000, "groups": 1}}
        whole = self.tree("malus-domestica", 14, dt=0.25)
        tree = self.tree("malus-domestica", 14, dt=0.25, insects={"aphid": aphid})
        self.assertAlmostEqual(tree["to_insects"], 10000 * 1e-7 * 730, delta=0.01)
        self.assertLess(tree["to_wood"], whole["to_wood"] - 0.3)
        self.assertAlmostEqual(sum(tree[name] for name in TOTALS[1:]), 0.03 + tree["assimilated"], 9)
        # A young oak has carbon to spare, and still feels it.
        whole = self.tree("quercus-robur", 14)
        tree = self.tree("quercus-robur", 14, insects={"aphid": aphid})
        self.assertLess(tree["to_wood"], 0.98 * whole["to_wood"])

    def test_a_life_that_would_stall_gets_a_warning(self):
        self.tree("quercus-robur", 0, insects={"moth": {"stages": {"egg": {}, "larva": {}}, "release": {}}})
        self.assertEqual(len(self.warnings), 2)
        self.assertIn("stage 'egg' never ends", self.warnings[0])
        self.assertIn("add 'unit: day'", self.warnings[1])


class Scenes(TreeTest, ClusterTest):
    def series(self, scene, *options):
        self.last = self.summary(scene, "--strict", "--series", "series.csv", *options)
        return self.table("series.csv")

    def test_each_has_one_hash_on_two_processes_and_across_a_resume(self):
        for scene, middle, end in (("apple-training", 22, 30), ("coppice", 13, 15), ("pea-aphid", 11, 20),
                                   ("orchard-pests", 363, 368), ("defoliation", 238, 241)):
            with self.subTest(scene):
                self.summary(scene, "--ticks", middle, "--out", "half.meristem")
                whole = self.summary(scene, "--ticks", end)["hash"]
                self.assertEqual(self.divided(2, "half.meristem", "--ticks", end)["hash"], whole)

    def test_the_trained_apples_have_their_forms(self):
        self.series("apple-training", "--until", "11.5", "--out", "limbs.csv")
        trees = [[(float(limb["x"]), float(limb["y"]), float(limb["z"])) for limb in self.table("limbs.csv")
                  if limb["plant"] == str(plant)] for plant in range(4)]
        spindle, vase, espalier, unpruned = trees

        def reach(tree, low, high):
            return [math.hypot(x - tree[0][0], z) for x, y, z in tree if low < y < high]

        self.assertGreater(max(reach(spindle, 0.5, 1)), 1.7 * max(reach(spindle, 2.2, 9)))
        self.assertGreater(min(reach(vase, 2.2, 9)), 0.7)
        self.assertLess(max(abs(z) for _, _, z in espalier), 0.3)
        self.assertGreater(max(reach(espalier, 0, 9)), 1.5)
        self.assertGreater(max(y for _, y, _ in unpruned), 3.3)
        measures = self.last["measures"]
        self.assertEqual(measures["prunings.unpruned"], 0)
        for system in ("spindle", "vase", "espalier"):
            self.assertGreater(measures[f"prunings.{system}"], 0)
            self.assertGreater(measures[f"fruit.{system}"], 30)
            self.assertTrue(0.05 < measures[f"interception.{system}"] < 1)
            self.assertTrue(120 < measures[f"fruit_mass.{system}"] < 220)

    def test_the_stool_grows_again_after_each_felling(self):
        rows = self.series("coppice")
        for felling in (13, 23, 33):
            self.assertLess(float(rows[felling]["height"]), 0.7 * float(rows[felling - 1]["height"]))
            self.assertGreater(float(rows[felling]["harvest"]), float(rows[felling - 1]["harvest"]))
            self.assertGreater(float(rows[felling + 5]["poles"]), 3)

    def test_ladybirds_and_the_spray_each_check_the_aphids_which_return_from_eggs(self):
        alone = self.series("orchard-pests", "--set", "ladybirds=0")
        without_ladybirds = self.last["measures"]
        self.series("orchard-pests", "--set", "spray_kills=0")
        untreated = without_ladybirds["sap_lost.unsprayed"]
        self.assertLess(self.last["measures"]["sap_lost.unsprayed"], 0.8 * untreated)
        self.assertLess(without_ladybirds["sap_lost.sprayed"], 0.8 * untreated)
        january = next(row for row in alone if row["date"].startswith("2026-01"))
        self.assertEqual(float(january["aphids.unsprayed"]), 0)
        self.assertGreater(float(january["aphid_eggs.unsprayed"]), 10)
        self.assertGreater(without_ladybirds["aphids.unsprayed"], 100)

    def test_the_stripped_oak_has_narrow_rings_and_recovers(self):
        rows = self.series("defoliation")

        def share(year):
            return float(rows[12 * year]["ring_width.stripped"]) / float(rows[12 * year]["ring_width.spared"])

        self.assertGreater(share(19), 0.8)
        self.assertLess(max(share(21), share(22)), 0.7)
        self.assertGreater(share(26), 1.5 * share(22))


if __name__ == "__main__":
    unittest.main()
