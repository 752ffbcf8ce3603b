"""The examples of a batch rule and of a world system, as plug-ins built against an installed copy."""

import json
import shutil
import unittest

import jsonschema
import yaml
from support.cluster import mpirun
from support.program import BUILD, SOURCE, ProgramTest


class Extensions(ProgramTest):
    def build(self, example):
        self.assertLess(len((SOURCE / "examples" / example / f"{example}.cpp").read_text().splitlines()), 150)
        self.prefix = self.folder / "prefix"
        self.command("cmake", "--install", BUILD, "--prefix", self.prefix)
        shutil.copytree(self.prefix / "share/doc/meristem/examples" / example, self.folder / example)
        self.command("cmake", "-S", example, "-B", "build", "-G", "Ninja",
                     f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.command("cmake", "--build", "build")
        self.plugin = ["--plugin", f"build/lib{example}.so"]
        return f"{example}/{example}.yaml"

    def installed(self, *arguments, **options):
        return self.command(self.prefix / "bin/meristem", *arguments, *self.plugin, **options)

    def grown(self, scene, *options):
        return json.loads(self.installed("run", scene, "--json", *options).stdout)

    def check_exact_and_asleep(self, scene, end):
        for options in (["--threads", "1"], ["--threads", "2"], ["--threads", "5"], ["--no-sleep"]):
            self.assertEqual(self.grown(scene, *options)["hash"], end["hash"], options)
        for tick in (0, 7, 20, 45):
            self.installed("run", scene, "--ticks", tick, "--out", "half.meristem")
            self.assertEqual(self.grown("half.meristem", "--threads", "3")["hash"], end["hash"], tick)
        self.assertGreater(self.grown(scene, "--ticks", "10")["last_tick"]["visited"], 0)
        self.assertEqual(end["last_tick"]["visited"], 0)

    def test_a_batch_rule_shares_sugar(self):
        scene = self.build("sugar")
        end = self.grown(scene)
        # Four trees of 32 twigs, each of which makes 100 units in each of 20 ticks.
        self.assertEqual(end["measures"]["sugar"], 4 * 32 * 20 * 100)
        self.assertGreater(end["measures"]["least"], 0.9 * 32 * 20 * 100 / 63)
        self.check_exact_and_asleep(scene, end)

    def test_roots_drink_from_the_soil_and_turn_towards_its_water(self):
        scene = self.build("soil")
        end = self.grown(scene)
        self.check_exact_and_asleep(scene, end)

        # The spring of soil.cpp, 7 cells along x from the middle and 8 down, summed over the grid.
        middles = [i + 0.5 for i in range(24)]
        water = sum(round(2000 / (1 + ((x - 19) ** 2 + (y - 16) ** 2 + (z - 12) ** 2) / 16) + 1e-9)
                    for x in middles for y in middles for z in middles)
        for measures in (self.grown(scene, "--ticks", tick)["measures"] for tick in (0, 9, 30, 500)):
            self.assertEqual(measures["soil.left"] + measures["drunk"], water)
        self.assertGreater(end["measures"]["drunk"], 10000)

        self.assertGreater(end["measures"]["mean_x"], 1)
        self.assertLess(self.grown(scene, "--set", "spring_x=-3.5")["measures"]["mean_x"], -1)
        self.assertLess(abs(self.grown(scene, "--set", "pull=0")["measures"]["mean_x"]), 1)

        validator = jsonschema.Draft7Validator(json.loads(self.installed("schema").stdout))
        text = (self.folder / scene).read_text()
        self.assertTrue(validator.is_valid(yaml.safe_load(text)))
        self.assertFalse(validator.is_valid(yaml.safe_load(text.replace("cell:", "sell:"))))
        for without_plugin in (scene, "half.meristem"):
            self.assertRegex(self.meristem("run", without_plugin, status=2).stderr, "'soil'.*--plugin")
        if (BUILD / "lib/libmeristem_mpi.so").exists():
            self.assertRegex(self.command(*mpirun(2, "run", scene, *self.plugin), status=2).stderr,
                             r"soil.yaml:\d+:\d+: system 'soil' needs the whole world")


if __name__ == "__main__":
    unittest.main()
