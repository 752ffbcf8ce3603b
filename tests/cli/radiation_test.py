"""Radiation in canopies, beside closed forms and published values."""

import math
import unittest

from support.canopies import LEAVES, CanopyTest, leaf_area

# For each leaf area index: spherical leaves with the sun at 0, 36 and 60 degrees, under a uniform sky and
# under an overcast one; then level leaves.
PASSED = {
    0.5: (0.7788, 0.7342, 0.6065, 0.6494, 0.6769, 0.6065),
    1: (0.6065, 0.5390, 0.3679, 0.4432, 0.4732, 0.3679),
    2: (0.3679, 0.2905, 0.1353, 0.2194, 0.2416, 0.1353),
    3: (0.2231, 0.1566, 0.0498, 0.1135, 0.1275, 0.0498),
    5: (0.0821, 0.0455, 0.0067, 0.0326, 0.0376, 0.0067),
}
LIGHTS = ("beam: {zenith: 0}", "beam: {zenith: 36, azimuth: 70}", "beam: {zenith: 60, azimuth: 200}",
          "sky: {pattern: uniform}", "sky: {pattern: overcast}")
# The area that a unit of leaf area turns to the sun at 0, 30, 57.5 and 75 degrees.
TURNED = {
    "spherical": (0.5, 0.5, 0.5, 0.5),
    "planophile": (0.8488, 0.7381, 0.4969, 0.3409),
    "erectophile": (0.4244, 0.4514, 0.5041, 0.5316),
    "even": (0.6366, 0.5947, 0.5005, 0.4363),
}


def cosine(degrees):
    return math.cos(math.radians(degrees))


class BeersLaw(CanopyTest):
    def passed(self, light, side=6):
        light = self.shine(f"{{plot: {side}, {light}}}")
        self.assertAlmostEqual(light["interception"], light["leaves"] / side ** 2, delta=1e-6)
        return light["ground"] / light["incoming"]

    def test_each_sun_and_sky(self):
        for index, expected in PASSED.items():
            with self.subTest(index=index):
                self.even_canopy(index, side=6)
                self.assert_close([self.passed(light) for light in LIGHTS], expected[:5], 0.01)
                self.even_canopy(index, "level", side=6)
                self.assert_close([self.passed(light) for light in LIGHTS[1:4]], 3 * [expected[5]], 0.01)

    def test_each_distribution_of_leaf_angles(self):
        for distribution, turned in TURNED.items():
            self.even_canopy(1, distribution, side=6)
            for zenith, share in zip((0, 30, 57.5, 75), turned):
                with self.subTest(distribution=distribution, zenith=zenith):
                    self.assertAlmostEqual(self.passed(f"beam: {{zenith: {zenith}, azimuth: 115}}"),
                                           math.exp(-share / cosine(zenith)), delta=0.01)

    def test_one_layer_of_6000_leaves_goes_by_their_area_and_not_by_the_cell(self):
        places = [(self.dice.uniform(-5, 5), 1.1, self.dice.uniform(-5, 5)) for _ in range(6000)]
        for size, cell in ((0.1, 0.5), (0.1, 0.25), (0.2, 0.5), (0.2, 0.25)):
            self.place_leaves(places, "level", size)
            with self.subTest(size=size, cell=cell):
                self.assertAlmostEqual(self.passed(f"cell: {cell}, beam: {{zenith: 60}}", 10),
                                       math.exp(-60 * leaf_area(size)), delta=0.01)

    def test_a_plot_that_is_no_whole_number_of_cells_and_a_very_low_sun(self):
        self.even_canopy(0.2, side=6.1)
        self.assertAlmostEqual(self.passed("beam: {zenith: 83, azimuth: 250}", 6.1),
                               math.exp(-0.1 / cosine(83)), delta=0.01)

    def test_sensors_read_it_at_each_depth(self):
        self.even_canopy(2, side=6, heights=(0.95, 2.95))
        heights = {"top": 4, "middle": 2, "foot": 0}
        sensors = ", ".join(f"{name}{i}: [{i % 6 - 2.4}, {height}, {i // 6 - 2.4}]"
                            for name, height in heights.items() for i in range(36))
        light = self.shine(f"{{plot: 6, sky: {{light: 3, pattern: uniform}}, sensors: {{{sensors}}}}}")
        means = [sum(light[f"{name}{i}"] for i in range(36)) / 36 / 3 for name in heights]
        self.assert_close(means, [1, PASSED[1][3], PASSED[2][3]], 0.02)

    def test_the_sunlit_share_and_photosynthesis_follow_the_sun_and_shade_model(self):
        self.even_canopy(3, side=6)
        scene = LEAVES.replace("RADIATION", "{plot: 6, beam: {light: 1000, zenith: 36}}").replace(
            "{type: radiation}", "{type: photosynthesis, rate: 'light_response(light, 20, 0.05, 0) - 1'}")
        measures = self.summary(self.write("s.yaml", scene + """measures:
  sunlit: {mean: radiation.sunlit, for: leaf}
  gain: {sum: assimilation, for: leaf}
"""), "--ticks", "1")["measures"]
        extinction = 0.5 / cosine(36)
        sunlit = (1 - math.exp(-3 * extinction)) / (3 * extinction)
        self.assertAlmostEqual(measures["sunlit"], sunlit, delta=0.01)
        # Spherical leaves in the sun get from nothing to the whole beam, evenly.
        beam = 0.05 * 1000 / cosine(36)
        in_sun = 20 * (1 - 20 / beam * math.log(1 + beam / 20))
        self.assertAlmostEqual(measures["gain"] / (3 * 36), sunlit * in_sun - 1, delta=0.06)


class Crowns(CanopyTest):
    def test_a_ball_of_leaves(self):
        radius = 3
        for depth, passed in ((1, 0.5285), (2, 0.2970), (4, 0.1136)):
            area = depth / radius * 4 / 3 * math.pi * radius ** 3
            self.place_leaves(self.in_ball((0, 4, 0), radius, round(area / leaf_area(0.1))))
            for zenith in (0, 50):
                caught = self.shine(f"{{cell: 0.2, beam: {{zenith: {zenith}}}}}")["leaves"] * cosine(zenith)
                with self.subTest(depth=depth, zenith=zenith):
                    self.assertAlmostEqual(1 - caught / (math.pi * radius ** 2), passed, delta=0.01)

    def test_the_open_forest_of_rami4pilps_with_the_sun_at_27_degrees(self):
        crown = 5 * math.pi * 2.5 ** 2
        self.place_leaves(self.in_ball((0, 4, 0), 2.5, round(crown / leaf_area(0.1))))
        for index, *expected in ((0.50265, 0.0938, 0.9029), (1.5017, 0.2814, 0.7094), (2.5007, 0.4685,
                                                                                       0.5170)):
            light = self.shine(f"{{plot: {math.sqrt(crown / index)}, beam: {{zenith: 27}}, "
                               "leaves: {reflect: 0.0735, transmit: 0.0566}}")
            with self.subTest(index=index):
                self.assert_close([light[part] / light["incoming"] for part in ("leaves", "ground")],
                                  expected, 0.02)


class Scattering(CanopyTest):
    def test_level_leaves_follow_kubelka_and_munk(self):
        self.even_canopy(2, "level", side=6)
        for reflect, transmit, cell in ((0.1, 0.05, 0.25), (0.5, 0.35, 0.25), (0.5, 0.35, 1), (0.1, 0.7,
                                                                                               0.25)):
            loss = 1 - transmit
            rate = math.sqrt(loss ** 2 - reflect ** 2)
            below = rate * math.cosh(2 * rate) + loss * math.sinh(2 * rate)
            light = self.shine(f"{{plot: 6, cell: {cell}, beam: {{zenith: 20}}, "
                               f"leaves: {{reflect: {reflect}, transmit: {transmit}}}}}")
            with self.subTest(reflect=reflect, transmit=transmit, cell=cell):
                self.assert_close([light["reflected"] / 36, light["ground"] / 36],
                                  [reflect * math.sinh(2 * rate) / below, rate / below], 0.01)

    def test_all_light_comes_out_of_leaves_that_absorb_none(self):
        for index in (1, 2, 5):
            self.even_canopy(index, side=3)
            light = self.shine("{plot: 3, beam: {zenith: 20}, sky: 2, leaves: {reflect: 0.5, transmit: 0.5}}")
            self.assertEqual(light["leaves"], 0)
            self.assertAlmostEqual((light["reflected"] + light["ground"]) / 27, 1, delta=1e-6)

    def test_what_limbs_absorb_and_what_leaves_them_make_the_incoming_light(self):
        self.even_canopy(3, side=3)
        more = """terrain: sin(40 * x) / 3
shapes: {roof: {box: {at: [0, 2, 0], size: [1, 0.1, 1]}, colour: white}}
measures: {absorbed: {sum: absorbed}}
"""
        for plot in ("plot: 3, ", ""):
            light = self.shine(f"{{{plot}beam: {{light: 7, zenith: 70, azimuth: 10}}, sky: 2, "
                               "leaves: {reflect: 0.4, transmit: 0.3}}", more)
            self.assertEqual(light["wood"], 0)
            self.assertGreater(light["absorbed"], 0.2 * light["incoming"])
            self.assertAlmostEqual(
                (light["absorbed"] + light["reflected"] + light["ground"]) / light["incoming"], 1, delta=1e-6)
            self.assertAlmostEqual(light["leaves"] / light["absorbed"], 1, delta=1e-6)


class SingleLimbs(CanopyTest):
    def lit(self, start, radiation):
        summary = self.grow(f"""ticks: 0
radiation: {radiation}
species:
  s:
    limbs: {{post: {{radius: 0}}, leaf: {{droop: 0, cup: 0, widest: 0.5, breadth: 0.6}}}}
    start: {start}
    rules: [{{type: radiation}}]
measures: {{area: {{sum: leaf_area}}}}
""")
        return {name.removeprefix("radiation."): value for name, value in summary["measures"].items()}

    def test_a_flat_leaf_takes_the_light_on_its_area_however_large(self):
        for size, pitch, zenith, tolerance in ((0.1, 90, 0, 1e-4), (0.1, 90, 70, 1e-4), (0.1, 30, 0, 0.005),
                                               (0.1, 0, 45, 0.005), (3, 90, 0, 0.04), (3, 45, 0, 0.04)):
            light = self.lit(f"{{kind: post, sprout: {{kind: leaf, length: {size}, pitch: {pitch}}}}}",
                             f"{{beam: {{light: 100, zenith: {zenith}}}}}")
            facing = cosine(90 - pitch - zenith) / cosine(zenith)
            with self.subTest(size=size, pitch=pitch, zenith=zenith):
                self.assertAlmostEqual(light["area"], leaf_area(size), delta=1e-3 * size ** 2)
                self.assertAlmostEqual(self.column("absorbed", "leaf")[0] / (100 * light["area"] * facing), 1,
                                       delta=tolerance)

    def test_leaflets_do_not_shade_one_another(self):
        for cell in (0.1, 0.25, 1):
            leaf = "{kind: leaf, length: 0.2, radius: 0, leaflets: 5, pitch: 90}"
            light = self.lit(f"{{kind: post, sprout: {leaf}}}",
                             f"{{cell: {cell}, sky: {{pattern: uniform}}}}")
            self.assertAlmostEqual(light["leaves"] / light["area"], 1, delta=0.04)

    def test_a_trunk_takes_the_light_on_its_outline_and_a_root_none(self):
        for radius, tolerance in ((0.02, 0.01), (0.5, 0.04)):
            light = self.lit(f"{{kind: stem, length: 8, radius: {radius}, taper: 1}}",
                             "{beam: {zenith: 50, azimuth: 20}}")
            self.assertAlmostEqual(light["wood"] / (16 * radius * math.tan(math.radians(50))),
                                   1,
                                   delta=tolerance)
            self.assertEqual(self.column("absorbed"), [0])
        self.assertEqual(self.lit("{kind: root, length: 8, radius: 0.02, turn: 170}", "{}")["wood"], 0)

    def test_foliage_takes_light_in_proportion_until_it_shades_itself(self):
        def share(count):
            light = self.lit(f"{{kind: stem, length: 2, radius: 0, leaves: {count}, leaf_size: 0.01}}",
                             "{sky: {pattern: uniform}}")
            return light["leaves"] / light["area"]

        # Both sides of a lone leaf together see one whole sky, at any angle.
        self.assert_close([share(3), share(20)], [1, 1], 0.02)
        self.assertLess(share(100000), 0.5)


if __name__ == "__main__":
    unittest.main()
