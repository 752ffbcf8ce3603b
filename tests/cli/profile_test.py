"""--profile shows a modeller the slow rule."""

import unittest

from support.program import ProgramTest

SCENE = """
ticks: 10
species:
  s:
    limbs: {stem: {attributes: {u: 0, light: 0}}}
    start: {kind: stem, count: 50}
    rules:
      - {name: busy, set: {u: u + 1}}
      - {name: idle, when: length > 5, remove: limb}
      - {name: shine, type: light}
      - {name: in order, when: world.limbs > 0, set: {leaves: tick}}
      - {name: first flow, type: continuous, rate: {radius: 0.01}}
      - {name: second flow, type: continuous, rate: {leaf_size: 0.01}}
plants: {species: s, count: 4, layout: grid}
insects: {ant: {release: {count: 7}}}
"""


class Profile(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "s.yaml").write_text(SCENE)

    def test_it_counts_the_limbs_that_each_part_visited(self):
        for threads in ("1", "2"):
            summary = self.summary("s.yaml", "--profile", "--threads", threads)
            visited = {(row["part"], row["name"]): row["visited"] for row in summary["profile"]}
            self.assertEqual({name: count for (part, name), count in visited.items() if part == "rule"},
                             {"busy": 2000, "idle": 200, "in order": 2000, "first flow + second flow": 2000})
            self.assertEqual(visited["system", "insects"], 70)
            self.assertIn(("system", "light"), visited)
            shares = [row["share"] for row in summary["profile"]]
            self.assertAlmostEqual(sum(shares), 1)
            self.assertEqual(shares, sorted(shares, reverse=True))

    def test_it_changes_no_result_and_comes_only_when_asked(self):
        plain, profiled = self.summary("s.yaml"), self.summary("s.yaml", "--profile")
        del profiled["profile"]
        self.assertEqual(plain, profiled)

    def test_the_text_has_a_row_for_each_rule(self):
        text = self.meristem("run", "s.yaml", "--profile").stdout
        self.assertRegex(text, r"\nrule +s: busy +[\d.]+% +[\d.]+ +2000\n")

    def test_a_run_of_no_ticks_has_shares_of_nothing(self):
        profile = self.summary("s.yaml", "--profile", "--ticks", "0")["profile"]
        self.assertEqual({row["share"] for row in profile}, {0})


if __name__ == "__main__":
    unittest.main()
