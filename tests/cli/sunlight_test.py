"""The sun's path, shade from terrain and shapes, and what scenes can say of radiation."""

import json
import math
import re
import unittest

import numpy

from support.cluster import ClusterTest
from support.scenes import SceneTest

BARE = "species: {s: {start: {kind: stem, radius: 0}}}\n"
FACINGS = {"up": (0, 1, 0), "east": (1, 0, 0), "west": (-1, 0, 0), "south": (0, 0, 1), "north": (0, 0, -1)}
COMPASS = json.dumps({name: {"at": [0, 5, 0], "facing": way} for name, way in FACINGS.items()})


class Sensors(SceneTest):
    def read(self, scene, *options, species=BARE):
        measures = self.summary(self.write("s.yaml", species + scene), *options)["measures"]
        return {name.removeprefix("radiation."): value for name, value in measures.items()}


class Sun(Sensors):
    def test_its_place_is_that_of_the_nrel_report(self):
        for start, site in (("12:30:29", ""), ("19:30:29", ", utc_offset: 0")):
            light = self.read(f"""calendar: {{start: "2003-10-17 {start}", unit: hour}}
site: {{latitude: 39.742476, longitude: -105.1786{site}}}
dt: 1 / 3600
ticks: 1
radiation: {{beam: 1, sensors: {COMPASS}}}
measures: {{elevation: {{max: sun_elevation}}, azimuth: {{max: sun_azimuth}}}}
""")
            self.assert_close([90 - light["elevation"], light["azimuth"]], [50.127954, 194.340241], 0.02)
            zenith = math.degrees(math.atan2(math.hypot(light["west"], light["south"]), light["up"]))
            azimuth = 180 + math.degrees(math.atan2(light["west"], light["south"]))
            self.assert_close([zenith, azimuth], [50.111622, 194.340241], 0.1)

    def test_a_tick_sums_its_path(self):
        latitude = math.radians(50)
        for unit, start, days, hours in (("hour", "06-21 09:00", [172], (9, 10)),
                                         ("day", "06-21", [172], (0, 24)), ("day", "12-21", [355], (0, 24)),
                                         ("year", "01-01", range(365), (0, 24))):
            day, hour = numpy.meshgrid(days, numpy.linspace(*hours, 1441)[1:])
            # Spencer's series. The clock is right within 2 minutes on these days.
            turn = 2 * math.pi * (day - 0.5) / 365
            declination = (0.006918 - 0.399912 * numpy.cos(turn) + 0.070257 * numpy.sin(turn)
                           - 0.006758 * numpy.cos(2 * turn) - 0.002697 * numpy.cos(3 * turn))
            angle = numpy.radians(15 * (hour - 12))
            ahead = numpy.cos(declination) * numpy.cos(angle)
            way = numpy.array([-numpy.cos(declination) * numpy.sin(angle),
                               math.sin(latitude) * numpy.sin(declination) + math.cos(latitude) * ahead,
                               math.sin(latitude) * ahead - math.cos(latitude) * numpy.sin(declination)])
            beam = numpy.where(way[1] > 0, 0.7 ** (1 / numpy.maximum(way[1], 1e-9)), 0)
            light = self.read(f"calendar: {{start: 2023-{start}, unit: {unit}}}\nsite: {{latitude: 50}}\n"
                              f"ticks: 1\nradiation: {{beam: 1, sensors: {COMPASS}}}\n")
            for name, facing in FACINGS.items():
                expected = (beam * numpy.maximum(numpy.tensordot(facing, way, 1), 0)).sum() / (beam *
                                                                                               way[1]).sum()
                with self.subTest(unit=unit, start=start, facing=name):
                    self.assertAlmostEqual(light[name], expected, delta=0.02 * max(expected, 1))

    def test_there_is_no_beam_by_night_or_in_a_polar_winter(self):
        for unit, latitude in (("hour", 50), ("day", 80)):
            light = self.read(
                f"calendar: {{start: 2023-12-21, unit: {unit}}}\nsite: {{latitude: {latitude}}}\n"
                "ticks: 1\nradiation: {plot: 2, beam: 5, sky: 1, sensors: {up: [0, 5, 0]}}\n")
            self.assert_close([light["up"], light["incoming"]], [1, 4])

    def test_light_is_its_mean_over_the_tick(self):
        rows = [f"{hour},{hour if hour % 24 == 12 else 0}\n" for hour in range(49)]
        self.write("hours.csv", "time,sun\n" + "".join(rows))
        scene = """conditions: {sun: {file: hours.csv, interpolate: false}}
radiation: {sky: {light: sun + time}, sensors: {up: [0, 5, 0]}}
ticks: 2
"""
        self.assertAlmostEqual(self.read(scene + "dt: 24")["up"], 36 / 24 + 36)
        self.assertAlmostEqual(self.read(scene + "dt: 24", "--ticks", "0")["up"], 12 / 24 + 12)

    def test_hours_of_a_clear_day_add_up_to_the_day(self):
        for start, latitude in (("06-21", 52), ("12-21", 52), ("06-21", 85)):
            self.write("s.yaml", BARE + f"""calendar: 2023-{start}
site: {{latitude: {latitude}}}
until: 1
radiation: {{beam: 300 * clear_day, sensors: {COMPASS}}}
""")
            daily = self.summary("s.yaml")["measures"]
            self.summary("s.yaml", "--dt", "1/24", "--series", "hours.csv")
            self.assertAlmostEqual(daily["radiation.up"], 300, delta=1)
            for name in ("radiation.up", "radiation.south", "radiation.east"):
                hourly = sum(float(row[name]) for row in self.table("hours.csv")[1:]) / 24
                self.assertAlmostEqual(hourly / daily[name], 1, delta=0.04)

    def test_a_running_sum_can_follow_it(self):
        light = self.read("""calendar: {start: 2023-01-01}
site: {latitude: 0}
until: 2024-01-01
dt: 73
conditions: {sunshine: {sum: "max(sin(sun_elevation), 0)"}, hours: {sum: 24 * (sun_elevation > 0)}}
measures: {sunshine: {max: sunshine}, hours: {max: hours}}
""")
        self.assertAlmostEqual(light["hours"], 12 * 365, delta=0.1)
        # The mean cosine of the declination is 0.959.
        self.assertAlmostEqual(light["sunshine"], 365 * 0.959 / math.pi, delta=0.2)

    def test_photosynthesis_over_a_day_takes_the_night_apart(self):
        measures = self.read("""calendar: {start: 2023-03-21}
site: {latitude: 0}
ticks: 1
radiation: {sky: 100}
measures: {gain: {sum: assimilation}, area: {sum: leaf_area}}
""", species="""species:
  s:
    start: {kind: leaf, length: 0.1, droop: 0, cup: 0, pitch: 90}
    rules: [{type: photosynthesis, rate: "min(light, 150) - 10"}]
""")
        self.assertAlmostEqual(measures["gain"] / measures["area"], 150 / 2 - 10, delta=0.01)


class Obstacles(Sensors):
    def test_an_open_wall(self):
        for pattern, share in (("overcast", 0.3962), ("uniform", 0.5)):
            light = self.read(f"ticks: 0\nradiation: {{sky: {{pattern: {pattern}}}, sensors: {COMPASS}}}")
            self.assert_close([light[name] for name in FACINGS], [1] + 4 * [share], 0.01)

    def test_the_foot_of_a_well(self):
        for degrees, share in ((30, 0.3074), (45, 0.5837), (60, 0.8214)):
            light = self.read(f"""ticks: 0
shapes:
  well: {{difference: [{{cylinder: {{radius: 9, height: 2}}}},
                      {{cylinder: {{at: [0, -1, 0], radius: 2 * tan({degrees}), height: 4}}}}]}}
radiation: {{shapes: well, sensors: {{foot: [0, 0, 0]}}}}
""")
            self.assertAlmostEqual(light["foot"], share, delta=0.01)

    def test_view_factors(self):
        for box, depth, factor in (("{at: [1.0005, 0, 0.5], size: [0.001, 1, 1]}", 1, 0.20004),
                                   ("{at: [0.5, 0.5, 1], size: [1, 0.001, 2]}", 2, 0.50899)):
            sensors = ", ".join(f"s{i}: [{(i % 8 + 0.5) / 8}, 0, {depth * (i // 8 + 0.5) / 8}]"
                                for i in range(64))
            light = self.read(f"ticks: 0\nshapes: {{sheet: {{box: {box}, colour: white}}}}\n"
                              f"radiation: {{sky: {{pattern: uniform}}, sensors: {{{sensors}}}}}")
            self.assertAlmostEqual(1 - sum(light[f"s{i}"] for i in range(64)) / 64, factor, delta=0.005)

    def leaves_at(self, places, scene):
        """The light on level leaves, by their area."""
        self.grow(f"""ticks: 0
species:
  s:
    limbs: {{post: {{radius: 0}}, leaf: {{droop: 0, cup: 0}}}}
    start: {{kind: post, length: 0.1, sprout: {{kind: leaf, length: 0.01, pitch: 90}}}}
    rules: [{{type: radiation}}]
plants: [{", ".join(f"{{species: s, at: {list(place)}}}" for place in [(-900, 500, 0), *places])}]
{scene}""")
        in_open, *others = self.column("absorbed", "leaf")
        return [absorbed / in_open for absorbed in others]

    def test_a_cliff_casts_its_shadow_and_a_slope_hides_sky(self):
        cliff = "terrain: if(x > 0, 5, 0)\nradiation: {beam: {zenith: 45, azimuth: 90}}"
        self.assert_close(self.leaves_at([(-4.5, 0, 0), (-5.5, 0, 0), (1, 0, 0)], cliff), [0, 1, 1], 1e-3)
        slope = "terrain: max(x, -100) * tan(40)\nradiation: {sky: {pattern: uniform}}"
        self.assert_close(self.leaves_at([(0, 0, 0)], slope), [(1 + math.cos(math.radians(40))) / 2], 0.02)

    def test_only_shapes_that_are_drawn_or_named_cast_shade(self):
        shapes = """shapes:
  roof: {box: {at: [0, 3, 0], size: [2, 0.001, 2]}, colour: white}
  outline: {sphere: {at: [10, 3, 0], radius: 1}}
"""
        for key, expected in (("", [0, 1]), (", shapes: [outline]", [1, 0]), (", shapes: []", [1, 1])):
            scene = shapes + f"radiation: {{beam: {{zenith: 0}}{key}}}"
            self.assert_close(self.leaves_at([(0, 0, 0), (10, 0, 0)], scene), expected, 1e-3)


class Photosynthesis(Sensors):
    def values(self, *expressions):
        measures = ", ".join(f"m{i}: {{max: '{text}'}}" for i, text in enumerate(expressions))
        return list(self.read(f"ticks: 0\nmeasures: {{{measures}}}").values())

    def test_the_farquhar_model_gives_the_values_of_plantecophys(self):
        for light, celsius, ci, *expected in ((100, 25, 300, 12.731, 3.832,
                                               2.912), (300, 25, 300, 12.731, 9.868,
                                                        8.945), (1500, 25, 300, 12.731, 15.833, 11.806),
                                              (1500, 25, 100, 3.533, 7.322, 2.612), (1500, 25, 800, 25.069,
                                                                                     20.290, 19.361),
                                              (1500, 15, 300, 10.148, 12.642, 9.665), (1500, 35, 300, 11.498,
                                                                                       15.998, 9.729),
                                              (1500, 25, "medlyn_ci(400, 1.5)", 12.960, 15.958, 12.034)):
            found = self.values(f"rubisco_limit({celsius}, {ci})",
                                f"electron_limit({light}, {celsius}, {ci})",
                                f"farquhar({light}, {celsius}, {ci})")
            self.assert_close([one / other for one, other in zip(found, expected)], [1, 1, 1], 0.0005)

    def test_the_light_response_lies_between_a_hyperbola_and_a_corner(self):
        found = self.values("light_response(400, 10, 0.1, 0)", "light_response(400, 10, 0.1, 1)",
                            "light_response(200, 10)", "light_response(0, 0)",
                            "farquhar(0, 25, 300, 60, 90, 2)")
        self.assert_close(found, [8, 10, (20 - math.sqrt(120)) / 1.4, 0, -2])

    def test_a_scenes_own_names_come_first(self):
        measures = self.read("""ticks: 0
calendar: 2024-01-01
site: {latitude: 0}
params: {sun_elevation: 3}
functions: {farquhar(x): 2 * x}
measures: {own: {max: farquhar(sun_elevation)}}
""")
        self.assertEqual(measures, {"own": 6})
        self.grow("""ticks: 1
params: {radiation: 1}
species:
  s: {start: {kind: stem, turn: 90}, rules: [{type: tropism, towards: "if(radiation > 5, down, up)"}]}
""")
        self.assert_close(self.column("y"), [1])


# Shade, seeds and cuts cross the borders of processes, and of the plot. One rule spoils what is absorbed.
THICKET = """calendar: {start: 2024-05-01 03:00, unit: hour}
site: {latitude: 45}
ticks: 14
terrain: sin(30 * x) / 2
shapes: {post: {cylinder: {at: [1, 0, 1], radius: 0.3, height: 2}, colour: white}}
radiation:
  plot: [7, 6.1]
  beam: 300 + 10 * time
  sky: if(time < 8, 100, 150)
  leaves: {reflect: 0.1, transmit: 0.1}
  sensors: {low: [0, 0.5, 0]}
species:
  herb:
    limbs: {stem: {length: 0.3, radius: 0.02, leaves: 4, leaf_size: 0.2}, bud: {radius: 0, length: 0}}
    start: {kind: stem}
    rules:
      - {name: absorb, type: radiation, for: stem}
      - {name: gain, type: photosynthesis, for: stem, rate: "farquhar(light, 20, 300)"}
      - name: fork
        for: stem
        when: age == 2 and level < 6 and assimilation > 0
        sprout: {kind: stem, count: 2, roll: 90, turn: "normal(30 - 60 * index, 8)"}
      - {name: lean, type: tropism, towards: radiation, strength: 0.2}
      - {name: spoil, for: stem, when: chance(0.05), set: {absorbed: 0}}
      - {name: graze, for: stem, when: chance(0.05), set: {leaf_size: 0.1 + 0.1 * radiation.bright_y}}
      - {name: rest, for: stem, when: age > 4 and children == 0 and radiation.sky < 0.6, become: bud}
      - {name: layer, when: level == 3 and chance(0.02), detach: branch}
      - {name: sow, type: seeding, when: level == 1 and age > 4 and chance(0.3), min_sky: 0.6}
      - {name: die, when: level == 1 and age > 6 and chance(0.1), remove: branch}
plants: {species: herb, count: 25, layout: scatter, spacing: 1.2, time: index % 3}
events: [{tick: 9, cut: {plant: 1, limb: 1, at: 0.5}}]
"""


class InScenes(Sensors, ClusterTest):
    def test_one_result_for_any_threads_sleep_resume_and_processes(self):
        self.assert_exact(THICKET, [0, 5, 9])
        alone = self.summary("s.yaml")
        self.assertTrue(all(rule["fired"] > 0 for rule in alone["rules"]), alone["rules"])
        self.meristem("run", "s.yaml", "--ticks", "7", "--out", "s.meristem")
        for processes, scene in ((2, "s.yaml"), (3, "s.meristem")):
            divided = self.divided(processes, scene)
            for key in ("hash", "measures", "rules"):
                self.assertEqual(divided[key], alone[key])

    def test_resuming_keeps_the_light_of_figures_of_a_moved_site_of_insects_and_of_a_buried_seed(self):
        self.assert_exact("""ticks: 6
calendar: 2024-03-01
params: {north: 60}
site: {latitude: north}
events: {tick: 2, set: {north: 20}}
radiation: {beam: 1, sky: 1}
species:
  figure:
    rules:
      - type: productions
        axiom: F(2) L(0.5)
        productions: ["L(s) -> L(s + 0.5)"]
        homomorphism: ["L(s) -> @O(s)"]
  herb:
    start: {kind: stem, radius: 0.01, leaves: 9}
    rules: [{type: radiation}]
  seed:
    start: {kind: stem, length: 0.1}
    rules: [{set: {radius: radiation.daytime}}]
insects: {bug: {hosts: herb, set: {seen: radiation.sky}, attributes: {seen: 0}, release: {time: 2}}}
plants: [{species: figure}, {species: herb, at: [1, 0, -1]}, {species: seed, at: [0, -5, 0]}]
measures: {seen: {max: insect.seen, insects: bug}}
""", [1, 4])
        self.assertGreater(self.summary("s.yaml")["measures"]["seen"], 0)

    def test_shoots_turn_to_the_light_and_seeds_need_sky(self):
        self.grow("""ticks: 2
shapes: {roof: {box: {at: [-50, 3, 0], size: [100, 0.1, 100]}, colour: white}}
radiation: {beam: {zenith: 60, azimuth: 90}, sky: 0}
species:
  s:
    limbs: {stem: {radius: 0.01, attributes: {east: 0}}}
    start: {kind: stem}
    rules:
      - {when: tick == 1, sprout: {kind: stem}, set: {east: radiation.bright_x}}
      - {type: tropism, towards: radiation, when: level == 2 and age < dt}
      - {type: seeding, when: tick == 2 and level == 1, count: 2, distance: 5, direction: 180 * index,
         min_sky: 0.5}
""")
        self.assert_close(self.column("east")[:1], [math.sqrt(0.75)], 1e-6)
        self.assert_close(self.column("x"), [0, math.sqrt(0.75), 5], 1e-6)

    def test_a_species_brings_its_radiation_and_site_unless_the_scene_has_its_own(self):
        self.write("kinds.yaml", """params: {glow: 2}
species:
  polar: {start: {kind: stem}, site: {latitude: 80}, radiation: {sky: 7, sensors: {up: [0, 9, 0]}}}
  tropical:
    start: {kind: stem}
    site: {latitude: 0}
    radiation: {sky: glow, sensors: {up: [0, 9, 0]}}
    rules: [{type: radiation}]
  bright: {extends: tropical, params: {glow: 3}}
  needy: {start: {kind: stem}, rules: [{type: radiation}]}
""")
        scene = "include: kinds.yaml\ncalendar: 2024-06-21\nticks: 1\nmeasures: {day: {max: day_length}}\n"
        by_event = "events: {tick: 0, plant: {species: bright, at: [0, 0, 0]}}\nplants: []"
        for more, light, day in (("plants: {species: polar}", 7, 24), ("plants: {species: bright}", 3, 12.12),
                                 (by_event, 3, 12.12),
                                 ("plants: {species: tropical}\nsite: {latitude: -80}\n"
                                  "radiation: {sky: 5, sensors: {up: [0, 9, 0]}}", 5, 0)):
            measures = self.read(scene + more, species="")
            self.assert_close([measures["up"], measures["day"]], [light, day], 0.01)
        self.assertIn("needs the key 'radiation'",
                      self.refusal(scene + "plants: {species: needy}", file="kinds.yaml"))

    def test_an_included_crop_leaves_its_plot_behind(self):
        measures = self.read("include: tomato\nticks: 5\nplants: {species: tomato, count: 2}", species="")
        self.assertGreater(measures["leaves"], 0)
        self.assertNotIn("interception", measures)

    def test_a_grid_that_is_too_fine_is_refused_with_a_cell_that_fits(self):
        scene = """ticks: 0
radiation: {cell: CELL}
species: {s: {start: {kind: stem, length: 2, radius: 0.01}}}
plants: [{species: s}, {species: s, at: [9000, 0, 9000]}]
"""
        message = self.refusal(scene.replace("CELL", "0.0001"))
        fitting = float(re.search(r"a cell of (\S+) would fit", message)[1])
        self.assertIn("a cell of 0.0001 is too fine", message)
        self.assertTrue(0.01 < fitting < 10, message)

    def test_bad_settings_are_named(self):
        for radiation, cause in (
                ("{cell: 0}", "cell must be a positive length"), ("{plot: [1, 2, 3]}", "expected a side"),
                ("{plot: [1, -2]}", "plot must be a positive"), ("{beam: 1}", "needs 'calendar"),
                ("{beam: {zenith: 90}}", "zenith must be from 0 to 89"), ("{beam: {zenit: 9}}", "'zenith'"),
                ("{beam: {azimuth: 9}}", "needs a 'zenith'"), ("{sky: -1}", "light must not be negative"),
                ("{sky: 1 - time}", "the light of the sky must be"), ("{sky: tick}", "it can read 'time'"),
                ("{sky: chance(0.5)}", "cannot be random"), ("{sky: {pattern: clear}}", "overcast"),
                ("{sky: {directions: 2}}", "from 8 to 512"), ("{shapes: [wall]}", "unknown shape"),
                ("{leaves: {reflect: 0.6, transmit: 0.6}}", "more than all the light"),
                ("{sensors: {ground: [0, 0, 0]}}", "already a measure"), ("{sensors: {a: {}}}", "key 'at'"),
                ("{sensors: {a: [1e30, 0, 0]}}", "too many cells"),
                ("{sensors: {a: {at: [0, 0, 0], facing: [0, 0, 0]}}}", "must be a direction")):
            with self.subTest(radiation=radiation):
                self.assertIn(cause, self.refusal(BARE + "radiation: " + radiation))
        rule = "species: {s: {start: {kind: stem}, rules: [RULE]}}\n"
        for text in ("{type: radiation}", "{type: photosynthesis, rate: light}",
                     "{type: seeding, min_sky: 1}", "{type: tropism, towards: radiation}",
                     "{set: {length: radiation.sky}}"):
            self.assertIn("needs the key 'radiation'", self.refusal(rule.replace("RULE", text)))
        self.assertIn(
            "cannot be their 'radius'",
            self.refusal(rule.replace("RULE", "{type: radiation, attribute: radius}") + "radiation: {}"))
        for text in ("{set: {length: radiation.sky}}", "{type: seeding, min_sky: 1}"):
            scene = rule.replace("RULE", text) + "radiation: {beam: {zenith: 0}}"
            self.assertIn("needs a 'sky'", self.refusal(scene))


if __name__ == "__main__":
    unittest.main()
