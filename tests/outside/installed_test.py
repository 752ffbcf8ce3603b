"""The examples, as projects of their own against an installed copy; and the Debian package."""

import csv
import json
import re
import shutil
import unittest

import jsonschema
import yaml
from PIL import Image
from support.program import BUILD, SOURCE, ProgramTest


class Installed(ProgramTest):
    def setUp(self):
        super().setUp()
        # Moved afterwards, so that nothing can rely on where it was put.
        self.command("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved here")

    def installed(self, *arguments, **options):
        return self.command(self.prefix / "bin/meristem", *arguments, **options)

    def built(self, example):
        shutil.copytree(self.prefix / "share/doc/meristem/examples" / example, self.folder / example)
        self.command("cmake", "-S", example, "-B", f"{example}/build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.command("cmake", "--build", f"{example}/build")
        return self.folder / example / "build"

    def test_it_needs_neither_the_checkout_nor_the_build(self):
        summary = json.loads(self.installed("render", "oak", "--ticks", "5", "--out", "oak.png", "--json").stdout)
        self.assertTrue(summary["scene"].startswith(str(self.prefix.resolve())))
        self.assertNotIn(str(BUILD), self.command("ldd", self.prefix / "bin/meristem").stdout)
        headers = list((self.prefix / "include").rglob("*.h"))
        self.assertEqual([header for header in headers if "detail" in header.parts], [])
        (self.folder / "all.cpp").write_text("".join(f'#include "{header}"\n' for header in headers))
        self.command("c++", "-std=c++20", "-fsyntax-only", "-I", self.prefix / "include", "all.cpp")

    def test_a_new_species_as_a_program_and_as_a_plug_in(self):
        build = self.built("cactus")
        self.assertLess(len((SOURCE / "examples/cactus/cactus.cpp").read_text().splitlines()), 100)
        scene = "cactus/cactus.yaml"
        plugin = ["--plugin", build / "libcactus.so"]
        summary = json.loads(self.installed("run", scene, *plugin, "--json", "--out", "w.csv").stdout)
        self.assertIn(summary["hash"].lstrip("0"), self.command(build / "grow_cactus", scene, "w.glb").stdout)
        self.assertGreater(summary["measures"]["dye"], 0)
        for options, is_valid in ((plugin, True), ([], False)):
            validator = jsonschema.Draft7Validator(json.loads(self.installed("schema", *options).stdout))
            self.assertEqual(validator.is_valid(yaml.safe_load((self.folder / scene).read_text())), is_valid)
        with open(self.folder / "w.csv", newline="") as table:
            self.assertEqual({row["ribs"] for row in csv.DictReader(table)}, {"12", ""})

        self.installed("run", scene, *plugin, "--ticks", "20", "--out", "w.meristem")
        self.assertEqual(json.loads(self.installed("run", "w.meristem", *plugin, "--json").stdout)["hash"], summary["hash"])
        for without_plugin in (scene, "w.meristem"):
            self.assertIn("--plugin", self.installed("run", without_plugin, status=2).stderr)

        other = re.sub(rb"(plug-in for version )\d", rb"\g<1>9", (build / "libcactus.so").read_bytes())
        (self.folder / "libother.so").write_bytes(other)
        self.assertRegex(self.installed("run", scene, "--plugin", "libother.so", status=2).stderr,
                         r"libother.so: this plug-in was built for Meristem 9\.")
        self.assertIn("no Meristem plug-in", self.installed("run", scene, "--plugin", scene, status=2).stderr)

    def test_a_game_loop_without_graphics(self):
        program = self.built("game-loop") / "game_loop"
        self.assertRegex(self.command(program).stdout, r"cut off [1-9]\d* limbs\n2 trees, (\d+) limbs, \1 objects in step")
        self.assertNotIn("libosg", self.command("ldd", program).stdout)

    def test_a_node_in_an_application(self):
        self.command("xvfb-run", "-a", "-s", "-screen 0 800x600x24", self.built("osg-application") / "garden", "garden.png")
        with Image.open(self.folder / "garden.png") as picture:
            pixels = list(picture.convert("RGB").getdata())
        self.assertGreater(sum(green > red + 20 and green > blue + 20 for red, green, blue in pixels), 10000)
        self.assertGreater(sum(red > green + 80 for red, green, _ in pixels), 100)

    def test_a_graph_algorithm(self):
        # Eighteen internodes, the first 100 long and each 0.8 of the last.
        length = re.search(r"is (.*) long", self.command(self.built("boost-graph") / "longest_path", "unfold").stdout)[1]
        self.assertAlmostEqual(float(length), 100 * (1 - 0.8**18) / 0.2, places=2)

    def test_the_package_runs_and_names_all_that_it_links(self):
        self.command("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "package")
        (package,) = (self.folder / "package").glob("*.deb")
        depends = set(re.findall(r"(?:^|, )([\w.+-]+)", self.command("dpkg-deb", "--field", package, "Depends").stdout))
        self.command("dpkg-deb", "--extract", package, "root")
        self.assertIn("\noak ", self.command("root/usr/bin/meristem", "list").stdout)
        binaries = [self.folder / "root/usr/bin/meristem", *(self.folder / "root/usr").rglob("*.so")]
        needed = set(re.findall(r"NEEDED +(?!libmeristem)(\S+)", self.command("objdump", "-p", *binaries).stdout))
        for library in needed:
            owners = set(re.findall(r"^[\w.+-]+", self.command("dpkg-query", "--search", f"*/{library}").stdout, re.M))
            self.assertTrue(owners & depends, library)
        self.assertIn("libgl1-mesa-dri", depends)


if __name__ == "__main__":
    unittest.main()
