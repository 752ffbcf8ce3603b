"""The measured species: their budgets, forms and responses, and the short form of their validation."""

import re
import statistics
import sys
import unittest

from support.cluster import ClusterTest
from support.program import BUILD, SOURCE
from support.scenes import SceneTest

# The lengths of real leaves, from floras, in metres.
LEAF_LENGTHS = {"quercus-robur": (0.07, 0.14), "betula-pendula": (0.03, 0.07), "picea-abies": (0.012, 0.024),
                "pinus-sylvestris": (0.03, 0.07), "fagus-sylvatica": (0.05, 0.1),
                "malus-domestica": (0.05, 0.12)}
SINKS = ("respired", "to_roots", "to_shoots", "to_fruit", "to_wood", "reserves")


def planted(species, years, more=""):
    totals = ", ".join(f"{name}: {{sum: {name}, for: plant}}" for name in ("assimilated", *SINKS))
    return (f"include: {species}\nuntil: {years}\nplants: {{species: {species}}}\n"
            f"measures: {{{totals}}}\n{more}")


def stand(species, years):
    return (f"include: {species}\nuntil: {years}\nparams: {{plot_side: 3}}\n"
            f"plants: {{species: {species}, count: 9, spacing: 1}}\n")


class MeasuredTest(SceneTest):
    def tree(self, scene, *options):
        """Its sizes and totals."""
        measures = self.grow(scene, "--strict", "--plants", "plants.csv", *options)["measures"]
        (row,) = self.table("plants.csv")
        self.by_id = {limb["id"]: limb for limb in self.limbs}
        return measures | {name: float(value) for name, value in row.items() if name != "species"}

    def living(self):
        return [limb for limb in self.limbs if limb["kind"] == "wood" and limb["dead"] == "0"]

    def rise_of(self, limb):
        return (float(limb["y"]) - float(self.by_id[limb["parent"]]["y"])) / float(limb["length"])


class Budget(MeasuredTest):
    def test_all_that_is_fixed_is_accounted_for(self):
        for species in LEAF_LENGTHS:
            with self.subTest(species):
                seed = self.tree(planted(species, 0))["reserves"]
                tree = self.tree(planted(species, 15), "--set", "maturity=5")
                spent = sum(tree[sink] for sink in SINKS)
                self.assertAlmostEqual(spent / (seed + tree["assimilated"]), 1, 12)
                self.assertGreater(min(tree[sink] for sink in SINKS), 0)

    def test_the_carbon_for_wood_and_leaves_is_in_the_tree(self):
        # Nothing falls from this spruce, and all its needles are still those that it was born with.
        options = ("--set", "dead_years=1000", "--set", "leaf_years=1e12", "--set", "toll=0",
                   "--set", "clear_stem=0", "--set", "leaf_mass=5e-6", "--set", "wood_density=400")
        built = []
        for years in (0, 8):
            tree = self.tree(planted("picea-abies", years), *options)
            self.assertEqual(len(self.living()), len(self.limbs))
            built.append(0.6 * (400 * tree["wood_volume"] + 5e-6 * sum(self.column("leaves"))))
        self.assertAlmostEqual((tree["to_wood"] + tree["to_shoots"]) / (built[1] - built[0]), 1, 9)

    def test_less_light_makes_a_smaller_tree_and_darkness_kills_it(self):
        bright, dim = (self.tree(planted("quercus-robur", 25, f"radiation: {{cell: 0.5, sky: {light}}}"))
                       for light in (370, 150))
        self.assertLess(dim["wood_volume"], 0.6 * bright["wood_volume"])
        self.assertLess(dim["height"], bright["height"])
        dark = self.grow(planted("quercus-robur", 10, "params: {sky_light: 5, sun_light: 0}"))
        self.assertEqual(dark["plants"], 0)


class Foliage(MeasuredTest):
    def test_leaves_are_life_size_and_weigh_what_real_ones_do(self):
        # Published areas for a kilogram. That of apple is a single figure, and has 10% added each way.
        areas = {"quercus-robur": (10.5, 14.6), "betula-pendula": (13.1, 15.2), "picea-abies": (3.9, 4.5),
                 "pinus-sylvestris": (4.3, 4.9), "fagus-sylvatica": (18.3, 28.6),
                 "malus-domestica": (15.4, 18.8)}
        for species, (shortest, longest) in LEAF_LENGTHS.items():
            with self.subTest(species):
                area = self.tree(planted(species, 8))["leaf_area"]
                self.assertTrue(all(shortest <= size <= longest for size in self.column("leaf_size", "wood")))
                leaf_mass = self.summary(species, "--ticks", "0")["species_params"][species]["leaf_mass"]
                for_kilogram = area / (leaf_mass * sum(self.column("leaves")))
                self.assertTrue(areas[species][0] <= for_kilogram <= areas[species][1], for_kilogram)

    def test_the_season_and_the_leaves_scale_change_only_the_picture(self):
        usual = self.tree(planted("fagus-sylvatica", 12))
        self.assertEqual(self.tree(planted("fagus-sylvatica", 12), "--set", "season=winter"), usual)
        self.assertEqual(set(self.column("leaves_shown")), {0})
        self.assertEqual(self.tree(planted("fagus-sylvatica", 12), "--set", "leaf_scale=3"), usual)

    def test_short_ticks_pass_through_the_seasons_to_a_like_tree(self):
        def volume(dt):
            return statistics.mean(self.tree(planted("betula-pendula", 14), "--dt", dt, "--seed", seed,
                                             "--set", "variation=0")["wood_volume"] for seed in "1234")

        yearly = volume("1")
        for dt in ("0.5", "0.25", "1/12"):
            self.assertAlmostEqual(volume(dt) / yearly, 1, delta=0.3)
        self.assertEqual(self.tree(planted("betula-pendula", 6.5), "--dt", "1/12")["leaf_area"], 0)
        self.assertGreater(self.tree(planted("picea-abies", 6.5), "--dt", "1/12")["leaf_area"], 0)


class Architecture(MeasuredTest):
    def test_conifers_have_whorls_and_years_of_needles(self):
        for species, years in (("picea-abies", 7), ("pinus-sylvestris", 3)):
            with self.subTest(species):
                self.tree(planted(species, 15))
                boughs = [limb["parent"] for limb in self.living()
                          if limb["order"] == "1" and self.by_id[limb["parent"]]["order"] == "0"]
                self.assertGreater(sum(boughs.count(node) >= 3 for node in boughs), 0.6 * len(boughs))
                needled = {float(limb["age"]) for limb in self.living()
                           if limb["leaves"] != "0" and limb["apex"] == "0"}
                self.assertEqual(max(needled), years - 1)

    def test_birch_twigs_hang_and_beech_twigs_do_not(self):
        def share_hanging(species):
            self.tree(planted(species, 25))
            return statistics.mean(self.rise_of(limb) < -0.5 for limb in self.living()
                                   if int(limb["order"]) > 1)

        self.assertGreater(share_hanging("betula-pendula"), 0.25)
        self.assertLess(share_hanging("fagus-sylvatica"), 0.1)

    def test_dead_branches_stay_a_while(self):
        self.tree(planted("quercus-robur", 20))
        dead = {limb["id"] for limb in self.limbs if limb["dead"] == "1"}
        self.assertTrue(dead)
        self.assertEqual({self.by_id[limb]["leaves"] for limb in dead}, {"0"})
        self.tree(planted("quercus-robur", 35))
        self.assertLess(len(dead & set(self.by_id)), 0.1 * len(dead))

    def test_old_buds_wake_when_the_trunk_is_cut(self):
        rule = "{type: prune, times: 12, at: 0.5, when: level == 5 and order == 0}"
        cut = f"species: {{cut: {{extends: quercus-robur, rules: [{rule}]}}}}"
        scene = f"include: quercus-robur\nuntil: 16\n{cut}\nplants: {{species: cut}}\n"
        self.assertGreater(self.tree(scene)["leaf_area"], 0.5)
        (stub,) = (limb for limb in self.limbs if limb["wounds"] != "0")
        self.assertTrue(any(limb["parent"] == stub["id"] for limb in self.living()))

    def test_apples_hang_on_older_wood_and_are_paid_for(self):
        before = self.tree(planted("malus-domestica", 14))["to_fruit"]
        after = self.tree(planted("malus-domestica", 15))["to_fruit"]
        apples = [limb for limb in self.limbs if limb["kind"] == "pome"]
        self.assertGreater(len(apples), 20)
        self.assertTrue(all(float(self.by_id[apple["parent"]]["age"]) >= 2 for apple in apples))
        self.assertAlmostEqual(after - before, sum(float(apple["mass"]) for apple in apples) / 6 * 0.6)


class Woods(MeasuredTest, ClusterTest):
    def test_a_stand_that_thins_itself_is_exact(self):
        scene = stand("pinus-sylvestris", 22)
        self.assert_exact(scene, [7, 20])
        usual = self.summary("s.yaml")
        self.assertLess(usual["plants"], 9)
        self.assertEqual(self.divided(2, "s.yaml")["hash"], usual["hash"])

    def test_birch_comes_first_and_is_overtaken(self):
        self.summary("mixed-wood", "--set", "trees=160", "--series", "series.csv")
        rows = self.table("series.csv")

        def lead_of_birch(row):
            return float(row["height.betula-pendula"]) - max(float(row["height.fagus-sylvatica"]),
                                                             float(row["height.picea-abies"]))

        self.assertGreater(lead_of_birch(rows[15]), 1)
        self.assertLess(lead_of_birch(rows[-1]), -1)

    def test_measured_and_stylised_species_grow_in_one_scene(self):
        names = [*LEAF_LENGTHS, "oak", "birch", "spruce", "willow", "apple", "shrub"]
        scene = f"include: {names}\nuntil: 5\nplants: {{species: {names}, count: 12, spacing: 8}}\n"
        self.assertEqual(self.grow(scene, "--strict")["plants"], 12)

    def test_the_mixed_wood_is_a_hectare(self):
        self.assertEqual(self.summary("mixed-wood", "--ticks", "0")["params"]["plot_side"], 100)


class Validation(MeasuredTest):
    def validate(self, *options, status):
        return self.command(sys.executable, "-B", SOURCE / "validation/validate.py", "--short",
                            "--build", BUILD, *options, status=status).stdout

    def test_young_trees_meet_the_published_figures_but_for_the_one_that_the_manual_lists(self):
        table = self.validate("--out", ".", status=1)
        misses = re.findall(r"(?m)^\| (.*) \| \*\*", table)
        self.assertEqual(misses, ["picea-abies | Wood volume, m³ | 10 cm"])
        page = (self.folder / "validation.md").read_text()
        self.assertIn("| quercus-robur | Wood volume, m³ | 20 cm |", page)
        self.assertTrue((self.folder / "images/validation-alone.png").exists())

    def test_a_wrong_species_is_caught(self):
        table = self.validate("--species", "malus-domestica", "--set", "rise=4", status=1)
        self.assertRegex(table, r"Height: seeds within the band \| 20 cm \| \*\*")


if __name__ == "__main__":
    unittest.main()
