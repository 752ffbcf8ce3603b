"""For tests that write a small scene, run it, and read its tables."""

import csv

from support.program import ProgramTest


class SceneTest(ProgramTest):
    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def table(self, name):
        with open(self.folder / name, newline="") as file:
            return list(csv.DictReader(file))

    def grow(self, scene, *options):
        """Returns the summary, and leaves the limbs in `self.limbs`."""
        summary = self.summary(self.write("s.yaml", scene), "--out", "limbs.csv", *options)
        self.limbs = self.table("limbs.csv")
        self.warnings = [warning["message"] for warning in summary["warnings"]]
        return summary

    def column(self, name, kind=None):
        return [float(limb[name]) for limb in self.limbs if kind in (None, limb["kind"])]

    def refusal(self, scene, *options, file="s.yaml"):
        """The message, which has to name the file and a line."""
        message = self.meristem("run", self.write("s.yaml", scene), *options, status=2).stderr
        self.assertRegex(message, rf"{file}:\d+")
        return message

    def assert_close(self, found, expected, tolerance=1e-9):
        self.assertEqual(len(found), len(expected))
        for one, other in zip(found, expected):
            self.assertAlmostEqual(one, other, delta=tolerance)

    def assert_exact(self, scene, ticks):
        """One hash for any threads, without sleep, and through a snapshot at each of those ticks."""
        self.write("s.yaml", scene)
        usual = self.summary("s.yaml", "--threads", "2")["hash"]
        self.assertEqual(self.summary("s.yaml", "--threads", "1", "--no-sleep")["hash"], usual)
        for tick in ticks:
            saved = self.summary("s.yaml", "--ticks", str(tick), "--out", "s.meristem")["hash"]
            self.assertEqual(self.summary("s.meristem", "--ticks", str(tick))["hash"], saved)
            self.assertEqual(self.summary("s.meristem")["hash"], usual, f"resumed at {tick}")
