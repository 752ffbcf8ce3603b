"""One world over several processes."""

import json
import os
import signal
import unittest

from support.cluster import ClusterTest, mpirun
from support.program import PROGRAM

# Shadows, seeds, fragments and insects all cross the borders.
MEADOW = """
ticks: 24
light: {cell: 0.5, depth: 5}
terrain: x / 9
species:
  herb:
    limbs: {shoot: {extends: stem, length: 0.5, leaves: 4, attributes: {light: 1}}}
    start: {kind: shoot}
    rules:
      - {name: light, type: light}
      - name: fork
        when: age == 2 and level < 5 and light > 0.4
        sprout: {kind: shoot, count: 2, roll: 90, turn: normal(30 - 60 * index, 8)}
      - {name: lean, type: tropism, towards: light, strength: 0.2}
      - {name: shed, when: age > 4 and children == 0 and light < 0.6, remove: branch}
      - {name: layer, when: level == 3 and chance(0.01), detach: branch}
      - {name: sow, type: seeding, when: level == 1 and age > 4 and chance(0.3), distance: uniform(1, 6), clearance: 0.8}
      - {name: die, when: level == 1 and age > 12 and chance(0.2), remove: branch}
insects:
  aphid:
    eats: {leaves: true, rate: 0.3, gain: 2}
    breeds: insect.energy > 2.5
    dies: insect.age > 9
    flies: chance(0.3)
    range: 5
    release: [{time: 3, count: 30}, {time: 12, count: 5}]
  ladybird: {eats: {prey: aphid}, flies: chance(0.4), release: {time: 6, count: 8}}
  scale:
    colony: true
    step: 0.5
    prefers: level
    dispersal: 0.05
    range: 4
    stages: {crawler: {lasts: 2}, adult: {fecundity: 0.5 / (1 + insect.neighbours), lasts: 6}}
    release: {time: 4, count: 200, groups: 10}
    spray: {time: 15.2, kills: 0.7}
  wasp:
    step: 0.4
    prefers: insect.prey
    dispersal: 0.5
    fecundity: 0.1
    eats: {prey: scale, attack: 0.5, handling: 1}
    release: {time: 7.5, count: 9, groups: 3}
plants: {species: herb, count: 36, layout: scatter, spacing: 1.5, time: index % 3}
measures:
  light: {sum: light}
  tallest: {max: y, by: species}
  size: {count: true, by: plant}
  vigour: {mean: insect.energy, insects: aphid}
  scales: {count: insect.stage == adult, insects: scale}
"""
ROW = """
ticks: 1000000000
params: {fatal: -1}
species:
  s:
    start: {kind: stem, count: 300}
    rules: [{name: wobble, set: {radius: 'if(tick == fatal and x > 10, -1, uniform(0, 1))'}}]
plants: {species: s, count: 8, layout: row, spacing: 5}
"""


class Divided(ClusterTest):
    def setUp(self):
        super().setUp()
        (self.folder / "meadow.yaml").write_text(MEADOW)
        (self.folder / "row.yaml").write_text(ROW)

    def assert_same(self, processes, divided, single):
        # Separate runs of the whole world would agree too.
        self.assertEqual(divided.pop("processes", {"count": 1})["count"], processes)
        self.assertEqual(divided, single)

    def test_the_summary_tables_and_hash_are_those_of_one_process(self):
        single = self.summary("meadow.yaml", "--out", "single.csv", "--series", "single-series.csv")
        self.assertEqual([rule["fired"] > 0 for rule in single["rules"]], [True] * 7, single["rules"])
        self.assertGreater(single["insects"]["aphid"], 5)
        for processes in (1, 2, 3, 4):
            with self.subTest(processes):
                for path in self.folder.glob("divided*.csv"):
                    path.unlink()
                self.assert_same(processes, self.divided(processes, "meadow.yaml", "--out", "divided.csv", "--series", "divided-series.csv"), single)
                for name in (".csv", "-series.csv"):
                    self.assertEqual((self.folder / f"divided{name}").read_text(), (self.folder / f"single{name}").read_text())

    def test_shipped_worlds_keep_their_hash(self):
        for processes, *run in [(3, "forest", "--set", "trees=24", "--set", "years=22"), (4, "big-forest", "--set", "trees=40"),
                                (2, "aphids"), (2, "alpinia"), (4, "oak", "--ticks", "8"), (2, "koch-growing", "--extrude")]:
            with self.subTest(run[0]):
                self.assert_same(processes, self.divided(processes, *run), self.summary(*run))

    def test_a_snapshot_resumes_on_another_number_of_processes(self):
        self.divided(3, "meadow.yaml", "--ticks", 7, "--out", "a.meristem")
        self.summary("a.meristem", "--ticks", "11", "--out", "b.meristem")
        self.divided(4, "b.meristem", "--ticks", 16, "--out", "c.meristem")
        self.assertEqual(self.divided(2, "c.meristem")["hash"], self.summary("meadow.yaml")["hash"])

    def test_each_process_writes_its_own_part_of_a_mesh(self):
        faces = lambda name: sum(line.startswith("f ") for line in (self.folder / name).read_text().splitlines())
        self.summary("row.yaml", "--ticks", "1", "--out", "whole.obj")
        self.divided(2, "row.yaml", "--ticks", 1, "--out", "part.obj")
        self.assertEqual(faces("part.0.obj") + faces("part.1.obj"), faces("whole.obj"))
        self.assertAlmostEqual(faces("part.0.obj") / faces("whole.obj"), 0.5, delta=0.05)

    def test_a_scene_that_reads_a_world_total_is_refused_at_once(self):
        done = self.command(*mpirun(2, "run", "davison"), status=2)
        self.assertEqual(done.stderr.count("cannot be divided"), 1)
        self.assertRegex(done.stderr, r"davison.yaml:\d+:\d+: rule '")
        self.assertEqual(done.stdout, "")

    def test_a_failure_in_one_process_stops_all_with_its_message(self):
        done = self.command(*mpirun(4, "run", "row.yaml", "--set", "fatal=12", "--out", "w.meristem", "--checkpoint-every", 5), status=2)
        self.assertEqual(done.stderr.count("rule 'wobble'"), 1, done.stderr)
        self.assertEqual(self.saved_tick(), 10)

    def test_a_killed_process_leaves_the_last_checkpoint_to_resume(self):
        launcher = self.start(mpirun(3, "run", "row.yaml", "--out", "w.meristem", "--checkpoint-every", 7))
        self.wait_until((self.folder / "w.meristem").exists)
        os.kill(self.children_of(launcher)[-1], signal.SIGKILL)
        launcher.communicate(timeout=60)
        self.assertNotEqual(launcher.returncode, 0)
        self.assertEqual(self.saved_tick() % 7, 0)
        later = str(self.saved_tick() + 20)
        self.assertEqual(self.divided(2, "w.meristem", "--ticks", later)["hash"], self.summary("row.yaml", "--ticks", later)["hash"])

    def test_a_signal_to_one_process_ends_the_tick_in_all_and_saves(self):
        launcher = self.start(mpirun(2, "run", "row.yaml", "--json", "--out", "w.meristem", "--checkpoint-every", 7))
        self.wait_until((self.folder / "w.meristem").exists)
        os.kill(self.children_of(launcher)[-1], signal.SIGTERM)
        self.assertEqual(json.loads(launcher.communicate(timeout=60)[0])["tick"], self.saved_tick())

    def test_without_a_launcher_mpi_is_never_loaded(self):
        loaded = self.command(PROGRAM, "run", "koch", env=os.environ | {"LD_DEBUG": "files"}).stderr
        self.assertIn("libmeristem_framework", loaded)
        self.assertNotIn("libmpi", loaded)

    def saved_tick(self):
        return json.loads(self.meristem("check", "w.meristem", "--json").stdout)["first_tick"]


if __name__ == "__main__":
    unittest.main()
