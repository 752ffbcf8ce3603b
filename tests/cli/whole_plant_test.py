"""Plants' own variables, totals over limbs, and take. Expected values come from the limbs' table."""

import unittest

from support.scenes import SceneTest

# It grows, sheds and changes kind at random, and some limbs' values stay the same for long.
BUSH = """ticks: 14
species:
  s:
    plant: {total: 0, level: 'uniform(0, 1)'}
    limbs:
      limb: {attributes: {u: 'uniform(-1, 2)', out: 0}}
      leaf: {attributes: {m: 'uniform(0, 1)'}}
    start: {kind: stem, count: 2}
    rules:
      - {for: stem, when: age <= 2 and tick < 11,
         sprout: {kind: stem, count: 2, chance: 0.5, turn: 'normal(0, 30)'}}
      - {for: stem, when: children == 0 and chance(0.1), become: leaf}
      - {when: level > 3 and chance(0.02), remove: branch}
      - {when: level > 3 and chance(0.01), remove: limb}
      - {when: level == 5 and tick == 9 and chance(0.1), detach: branch}
      - {when: chance(0.02), set: {u: 'uniform(-1, 2)'}}
      - RULE
plants: {species: s, count: 2}
measures: {total: {sum: plant.total, by: plant}}
"""


def bush(rule):
    return BUSH.replace("RULE", rule)


class Bushes(SceneTest):
    def children(self, limb):
        return [
            other for other in self.limbs if (other["plant"], other["parent"]) == (limb["plant"], limb["id"])
        ]

    def descendants(self, limb):
        return [found for child in self.children(limb) for found in (child, *self.descendants(child))]

    def plants(self):
        return [[limb for limb in self.limbs if limb["plant"] == plant] for plant in "01"]


def numbers(limbs, name="u"):
    return [float(limb[name]) for limb in limbs]


class Totals(Bushes):
    def test_totals_over_a_plant(self):
        def leaves(limbs):
            return [limb for limb in limbs if limb["kind"] == "leaf"]

        for formula, expected in [
            ("sum(limbs.u ^ 2 * tick)", lambda limbs: 14 * sum(u * u for u in numbers(limbs))),
            ("mean(limbs.m)", lambda limbs: sum(numbers(leaves(limbs), "m")) / len(leaves(limbs))),
            ("count(leaf) + count(limbs) / 1000", lambda limbs: len(leaves(limbs)) + len(limbs) / 1000),
            ("count(limbs.age > 5)", lambda limbs: sum(age > 5 for age in numbers(limbs, "age"))),
            ("min(leaf.u where leaf.u > 0)", lambda limbs: min(u for u in numbers(leaves(limbs)) if u > 0)),
            ("max(limbs.u - mean(limbs.u))",
             lambda limbs: max(numbers(limbs)) - sum(numbers(limbs)) / len(limbs)),
            ("max(limbs.u where limbs.u > 9)", lambda limbs: 0)
        ]:
            with self.subTest(formula):
                scene = bush(f"{{for: plant, set: {{total: '{formula}'}}}}")
                scene = scene.replace("measures: {", f"measures: {{direct: {{sum: '{formula}', by: plant}}, ")
                measures = self.grow(scene)["measures"]
                self.assertGreater(len(self.limbs), 128)
                for name in ("total", "direct"):
                    self.assert_close([measures[f"{name}.0"], measures[f"{name}.1"]],
                                      [expected(limbs) for limbs in self.plants()])
                self.assert_exact(scene, [7])

    def test_totals_over_children_and_branches(self):
        def mean(values):
            return sum(values) / max(len(values), 1)

        for formula, expected in [
            ("sum((children.u - u) ^ 2)", lambda limb: sum(
                (u - float(limb["u"]))**2 for u in numbers(self.children(limb)))),
            ("count(children where children.u > 0)", lambda limb: sum(u > 0
                                                                      for u in numbers(self.children(limb)))),
            ("max(children.u * children.age)", lambda limb: max(
                (float(child["u"]) * float(child["age"]) for child in self.children(limb)), default=0)),
            ("sum(branch.u)", lambda limb: sum(numbers([limb, *self.descendants(limb)]))),
            ("count(descendants)", lambda limb: len(self.descendants(limb))),
            ("mean(descendants.m)",
             lambda limb: mean([float(other["m"]) for other in self.descendants(limb) if other["m"]])),
            ("max(descendants.u - 5)", lambda limb: max(
                (u - 5 for u in numbers(self.descendants(limb))), default=0))
        ]:
            with self.subTest(formula):
                scene = bush(f"{{set: {{out: '{formula}'}}}}").replace(
                    "measures: {", f"measures: {{direct: {{sum: '{formula}'}}, ")
                direct = self.grow(scene)["measures"]["direct"]
                self.assert_close(self.column("out"), [expected(limb) for limb in self.limbs])
                self.assertAlmostEqual(direct, sum(self.column("out")))
                self.assert_exact(scene, [7])

    def test_a_plant_sets_its_variables_bears_suckers_and_dies(self):
        scene = """ticks: 9
params: {gain: 1}
species:
  s:
    plant: {pool: {default: 2 * gain, unit: g}, twice: 2 * plant.pool}
    start: {kind: stem, length: plant.twice}
    rules:
      - {for: plant, when: pool >= 5, set: {pool: 0}, sprout: {kind: root, length: age},
         else: {set: {plant.pool: pool + gain}}}
      - {for: plant, when: x > 0 and count(root) > 0, remove: plant}
plants: [{species: s}, {species: s, at: [3, 0, 0]}]
events: [{tick: 5, set: {gain: 2}}]
"""
        self.assertEqual(self.grow(scene)["plants"], 1)
        self.assertEqual(self.column("length"), [4, 4, 8])
        self.assert_exact(scene, [0, 4, 6])

    def test_a_kind_named_plant_comes_first(self):
        self.grow("ticks: 1\nspecies: {s: {limbs: {plant: {}}, start: {kind: plant},"
                  " rules: [{for: plant, set: {length: 3}}]}}")
        self.assertEqual(self.column("length"), [3])

    def test_a_continuous_rule_says_when_a_total_makes_it_depend_on_dt(self):
        scene = ("ticks: 1\nspecies: {{s: {{start: {{kind: stem}},"
                 " rules: [{{type: continuous, rate: {{length: {}}}}}]}}}}")
        for rate, count in [("sum(limbs.length)", 1), ("sum(limbs.radius)", 0),
                            ("sum(children.radius ^ 2)", 0)]:
            self.grow(scene.format(rate))
            self.assertEqual(sum("depends on dt" in warning for warning in self.warnings), count)
        self.assertIn("'follow'", self.refusal(scene.format("sum(children.length ^ 2)")))

    def test_a_condition_that_reads_none_of_the_group_gets_a_warning(self):
        for condition, count in [("kind == leaf", 1), ("children.kind == leaf", 0), ("tick > 2", 0)]:
            self.grow(bush(f"{{set: {{out: count(children where {condition})}}}}"))
            self.assertEqual(sum("children.NAME" in warning for warning in self.warnings), count)

    def test_slips_are_refused_with_their_cure(self):
        for rule, cause in [("{set: {u: total}}", "write plant.total"), ("{set: {total: 1}}", "'for: plant'"),
                            ("{set: {u: plant.totl}}", "'total'"), ("{set: {u: limbs.u}}", "sum(limbs.u)"),
                            ("{set: {u: sum(limbs.u * length)}}", "limbs.NAME"),
                            ("{set: {u: sum(limbs.u + leaf.m)}}", "over 'limbs'"),
                            ("{set: {u: sum(stem.m)}}", "no attribute 'm'"),
                            ("{for: plant, set: {total: u}}", "sum(limbs"),
                            ("{for: plant, cut: 0}", "whole plant"), ("{for: plant, type: prune}", "if-then"),
                            ("{for: plant, set: {total: sum(sqrt(limbs.u))}}", "NaN"),
                            ("{remove: plant}", "'for: plant'"), ("{take: {count: 1}, cut: 0}", "'highest'"),
                            ("{take: {count: 1.5, lowest: u}, cut: 0}", "whole"),
                            ("{take: {count: u, lowest: u}, cut: 0}", "each one's own"),
                            ("{take: {lowest: u, per: parnet}, cut: 0}", "'parent'"),
                            ("{take: {lowest: v}, cut: 0}", "'v'"),
                            ("{type: pipes, take: {lowest: u}}", "unknown key")]:
            with self.subTest(rule):
                self.assertIn(cause, self.refusal(bush(rule)))


class Take(Bushes):
    def test_it_takes_the_first_of_those_that_pass_and_ties_go_to_the_oldest(self):
        def families():
            keys = {(limb["plant"], limb["parent"]) for limb in self.limbs if limb["plant"] in "01"}
            return [[limb for limb in self.limbs if (limb["plant"], limb["parent"]) == key] for key in keys]

        for take, groups, count, key in [
            ("count: 5, highest: u", self.plants, 5, lambda limb: -float(limb["u"])),
            ("count: 40, lowest: floor(u)", self.plants, 40, lambda limb: float(limb["u"]) // 1),
            ("count: 1000, lowest: age", self.plants, 1000, lambda limb: 0),
            ("count: tick / 4, lowest: age", self.plants, 3, lambda limb: float(limb["age"])),
            ("count: 1, highest: u, per: parent", families, 1, lambda limb: -float(limb["u"]))
        ]:
            with self.subTest(take):
                scene = bush(f"{{for: stem, when: u > 0, take: {{{take}}},"
                             f" set: {{out: 1}}, else: {{set: {{out: 0}}}}}}")
                self.grow(scene)
                for group in groups():
                    stems = [limb for limb in group if limb["kind"] == "stem"]
                    ranked = sorted((limb for limb in stems if float(limb["u"]) > 0),
                                    key=lambda limb: (key(limb), int(limb["id"])))
                    self.assertEqual({limb["id"]
                                      for limb in stems if limb["out"] == "1"},
                                     {limb["id"]
                                      for limb in ranked[:count]})
                self.assert_exact(scene, [6, 11])

    def test_any_rule_with_a_condition_can_take(self):
        scene = """ticks: 2
species:
  s:
    start: {{kind: stem, sprout: {{kind: stem, count: 4, lateral: true, turn: 30,
                                 length: 1 + index, radius: 0.1 * (1 + index * 3 % 4)}}}}
    rules: [{{take: {{count: 2, highest: radius * lateral}}, {}}}]
"""
        for rule, name, expected in [("type: prune, times: 2, at: 0.5", "length", [1, 1, 1, 1.5, 4]),
                                     ("type: prune, times: 2, at: 0.5, shape: {sphere: {radius: 3.5}}",
                                      "length", [1, 1, 2, 1.5, 2]),
                                     ("type: continuous, rate: {length: 5}", "length", [1, 1, 12, 13, 4]),
                                     ("type: gather, set: {length: 7}", "length", [1, 1, 7, 7, 4]),
                                     ("type: tropism, towards: up", "turn", [0, 30, 0, 0, 30])]:
            self.grow(scene.format(rule))
            self.assert_close(self.column(name), expected)
        self.assertEqual(self.grow(scene.format("type: seeding"), "--ticks", "1")["plants"], 3)

    def test_a_case_can_take_limbs_only_to_spare_them(self):
        self.grow("""species:
  s:
    start: {kind: stem, sprout: [{kind: leaf}, {kind: fruit, count: 7, radius: 1 + index}]}
    rules: [{for: fruit, take: {count: 2, highest: radius, per: parent}, else: {remove: limb}}]
""")
        self.assertEqual(self.column("radius", "fruit"), [6, 7])

    def test_a_random_name_is_the_same_for_the_ranking_and_the_action(self):
        self.grow(
            bush("{let: {lot: 'uniform(0, 1)'}, take: {count: 3, highest: lot},"
                 " set: {out: 1 + lot}, else: {set: {out: lot}}}"))
        for limbs in self.plants():
            self.assertEqual(
                [out > 1 for out in sorted(numbers(limbs, "out"), key=lambda out: -(out % 1))[:4]],
                [True] * 3 + [False])


if __name__ == "__main__":
    unittest.main()
