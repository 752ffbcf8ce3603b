"""Options take numbers as a scene does."""

import unittest

from support.program import ProgramTest


class Numbers(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "s.yaml").write_text("species: {s: {start: {kind: stem}}}")

    def test_fractions_products_and_powers(self):
        year = self.summary("s.yaml", "--dt", "1/365", "--ticks", "2*365", "--seed", "1e3",
                            "--max-limbs", "2^20", "--threads", "4/2")
        self.assertEqual([year[key] for key in ("dt", "tick", "time", "seed")], [1 / 365, 730, 2, 1000])
        self.assertEqual(self.summary("s.yaml", "--dt", "1/12", "--until", "3/4")["tick"], 9)

    def test_what_is_no_such_number_is_refused(self):
        for option, value in [("--dt", "1/0"), ("--dt", "1,5"), ("--dt", "uniform(0, 1)"), ("--dt", ""),
                              ("--ticks", "7/2"), ("--ticks", "1-2"), ("--threads", "2^32+1"),
                              ("--seed", "2^53+1"), ("--seed", str(2**64)), ("--until", "1/3/2024")]:
            with self.subTest(value):
                done = self.meristem("run", "s.yaml", option, value, status=2)
                self.assertIn(f"{option} needs a", done.stderr)
        undated = self.meristem("run", "s.yaml", "--until", "2024-03-01", status=2)
        self.assertIn("no calendar", undated.stderr)


if __name__ == "__main__":
    unittest.main()
