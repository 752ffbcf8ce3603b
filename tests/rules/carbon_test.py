"""The rule types carbon and dieback, on plants small enough to work out by hand."""

import math
import unittest

from support.scenes import SceneTest

TOTALS = ("reserves", "vigour", "assimilated", "respired", "to_roots", "to_fruit", "to_wood")


def fork(rule, ticks=1, measures=TOTALS):
    """A trunk of 2 with two branches of 1, which have 1 and 3 leaves."""
    return f"""ticks: {ticks}
species:
  s:
    plant: {{{", ".join(name + ": 0" for name in measures)}}}
    limbs: {{limb: {{radius: 0}}}}
    start: {{kind: limb, length: 2, sprout: [{{kind: limb, leaves: 1}}, {{kind: limb, leaves: 3, turn: 40}}]}}
    rules: [{rule}]
measures: {{{", ".join(f"{name}: {{sum: {name}, for: plant}}" for name in measures)}}}
"""


def chain(rule):
    return f"""ticks: 1
species:
  s:
    plant: {{reserves: 0, vigour: 0}}
    limbs: {{a: {{radius: 0}}, b: {{radius: 0}}}}
    start: {{kind: a, sprout: {{kind: b, sprout: {{kind: a, leaves: 3}}}}}}
    rules: [{rule}]
"""


class Carbon(SceneTest):
    def totals(self, keys):
        return self.grow(fork(f"{{type: carbon, {keys}}}"))["measures"]

    def sections(self):
        return [math.pi * radius ** 2 for radius in self.column("radius")]

    def test_upkeep_comes_first_and_the_sinks_share_the_rest(self):
        totals = self.totals("gain: 5 * leaves, root_share: 0.25, upkeep: length, reserve: 1, "
                             "shoots: leaves / 2, fruit: leaves, pipes: 0.01 * leaves, wood_cost: 100")
        # Of 20, roots take 5, upkeep 4 and the reserve 3. The other 8 meet demands of 2, 4 and 12.
        met = 8 / 18
        self.assert_close([totals[name] for name in TOTALS], [3 + 2 * met, met, 20, 4, 5, 4 * met, 12 * met])
        self.assert_close(self.sections(), [0.04 * met, 0.01 * met, 0.03 * met])
        self.assert_close(self.column("earned"), [-2, 2.75, 10.25])

    def test_shoots_with_less_hunger_come_before_wood(self):
        totals = self.totals("gain: leaves, shoots: leaves, hunger: 0.5, fruit: 2 * leaves")
        # 4 sqrt(m) + 8 m = 4
        self.assert_close([totals["vigour"], totals["reserves"]], [0.25, 2])

    def test_a_higher_exponent_thickens_the_branches_alone(self):
        self.grow(fork("{type: carbon, gain: 100, pipes: 0.01 * leaves, exponent: 4}"))
        self.assert_close(self.sections(), [0.04, 0.04 * math.sqrt(0.25), 0.04 * math.sqrt(0.75)])

    def test_what_cannot_be_used_or_stored_goes_to_the_roots(self):
        totals = self.totals("gain: 10, reserve: 1, shoots: 1")
        self.assert_close([totals["reserves"], totals["to_roots"]], [12, 18])

    def test_a_plant_in_debt_grows_nothing(self):
        totals = self.totals("upkeep: 1, pipes: leaves, fruit: 1")
        self.assert_close([totals["reserves"], totals["vigour"], sum(self.sections())], [-3, 0, 0])

    def test_earnings_add_up_until_the_sharing(self):
        scene = fork("{type: carbon, gain: leaves * (tick != 2), when: tick % 4 == 0, pipes: 100 * leaves}",
                     ticks=6)
        totals = self.grow(scene)["measures"]
        self.assert_close(self.column("earned"), [0, 3, 9])
        self.assert_close([totals["to_wood"], totals["reserves"]], [12, 8])
        self.assert_exact(scene, [2, 4, 5])

    def test_a_ring_costs_about_what_was_planned_whatever_the_taper(self):
        for taper, share in ((0, 1 / 3), (0.3, 1), (1, 1)):
            start = f"{{kind: stem, radius: 0.1, taper: {taper}, repeat: {1 if taper == 0 else 2}}}"
            totals = self.grow(f"""ticks: 1
species: {{s: {{plant: {{reserves: 0, vigour: 0, to_wood: 0}}, start: {start},
              rules: [{{type: carbon, gain: 1, pipes: 1e-6 * (level == 1)}}]}}}}
measures: {{wood: {{sum: to_wood, for: plant}}}}""")["measures"]
            self.assertAlmostEqual(totals["wood"] / 1e-6, share, delta=0.4 * share)

    def test_pipes_pass_through_limbs_of_other_kinds(self):
        self.grow(chain("{type: carbon, for: a, gain: 10, pipes: 0.01 * leaves}"))
        self.assert_close(self.sections(), [0.03, 0, 0.03])

    def test_what_is_missing_or_impossible_is_named(self):
        self.assertIn("plant variable 'vigour'", self.refusal(fork("{type: carbon}", measures=["reserves"])))
        self.assertIn("root_share", self.refusal(fork("{type: carbon, root_share: 2}")))
        self.assertIn("'pipes' cannot be -1", self.refusal(fork("{type: carbon, pipes: leaves - 1}")))


class Dieback(SceneTest):
    def dead_after(self, keys, ticks=1):
        self.grow(fork(f"{{type: dieback, {keys}}}", ticks))
        return self.column("dead")

    def test_a_branch_lives_by_the_parts_of_it_that_pay(self):
        self.assertEqual(self.dead_after("balance: leaves - 1.4, stays: 9"), [0, 1, 0])
        self.assertEqual(self.dead_after("balance: leaves - 1.6, stays: 9"), [1, 1, 1])

    def test_limbs_can_be_spared_or_doomed(self):
        self.assertEqual(self.dead_after("balance: leaves - 1.6, spared: level == 1, stays: 9"), [0, 1, 0])
        self.assertEqual(self.dead_after("balance: 1, doomed: leaves == 3, stays: 9"), [0, 0, 1])

    def test_a_branch_is_one_across_limbs_of_other_kinds(self):
        for keys, dead in (("balance: leaves - 1", [0, 0, 0]), ("balance: 1, doomed: level == 1", [1, 0, 1])):
            self.grow(chain(f"{{type: dieback, for: a, stays: 9, {keys}}}"))
            self.assertEqual(self.column("dead"), dead)

    def test_good_years_carry_a_branch_through_a_bad_one(self):
        # Its running mean goes 4, 1.5, 0.25, -0.375.
        keys = "balance: 'if(tick == 1, 4, -1)', stays: 9"
        self.assertEqual(self.dead_after(keys, ticks=3), [0, 0, 0])
        self.assertEqual(self.dead_after(keys, ticks=4), [1, 1, 1])

    def test_a_dead_branch_stays_its_time_and_falls(self):
        keys = "when: tick >= 2, balance: leaves - 1.4, stays: 3"
        self.assertEqual([self.dead_after(keys, ticks) for ticks in (1, 4, 5)],
                         [[0, 0, 0], [0, 1, 0], [0, 0]])
        self.assert_exact(fork(f"{{type: dieback, {keys}}}", 6), [1, 3])


if __name__ == "__main__":
    unittest.main()
