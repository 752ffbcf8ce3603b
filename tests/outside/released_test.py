"""The examples of each earlier release, just as it shipped them, against an installed copy of this one."""

import hashlib
import json
import unittest

from support.program import BUILD, SOURCE, ProgramTest

RELEASED = SOURCE / "tests/released"
# A change that needs these files edited would break users' programs too.
CHECKSUMS = {"0.1.0": "70eb5c0822ce49da3605a7496a48bb7e"}


def checksum(folder):
    digest = hashlib.sha256()
    for file in sorted(path for path in folder.rglob("*") if path.is_file()):
        digest.update(file.relative_to(folder).as_posix().encode() + b"\0" + file.read_bytes())
    return digest.hexdigest()[:32]


class Released(ProgramTest):
    def test_no_one_has_edited_them(self):
        self.assertEqual({folder.name: checksum(folder) for folder in RELEASED.iterdir()}, CHECKSUMS)

    def test_those_of_0_1_0_compile_and_run(self):
        examples = RELEASED / "0.1.0"
        prefix = self.folder / "prefix"
        self.command("cmake", "--install", BUILD, "--prefix", prefix)
        (self.folder / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.25)\nproject(Released LANGUAGES CXX)\n"
            + "".join(f'add_subdirectory("{each}" {each.name})\n' for each in sorted(examples.iterdir())))
        self.command("cmake", "-S", ".", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.command("cmake", "--build", "build")

        scene = examples / "cactus/cactus.yaml"
        with_plugin = self.command(prefix / "bin/meristem", "run", scene, "--json",
                                   "--plugin", "build/cactus/libcactus.so")
        summary = json.loads(with_plugin.stdout)
        # What that release printed. Its hash has since moved with a correction to the substances' values.
        self.assertEqual(summary["limbs"], 87)
        self.assertAlmostEqual(summary["kinds"]["ribbed_stem"]["length"], 11.590, places=3)
        self.assertIn(summary["hash"].lstrip("0"),
                      self.command("build/cactus/grow_cactus", scene, "w.glb").stdout)
        self.assertRegex(self.command("build/game-loop/game_loop").stdout, r"(\d+) limbs, \1 objects in step")
        self.assertIn("is 490.99", self.command("build/boost-graph/longest_path", "unfold").stdout)

    def test_a_plug_in_binary_of_0_1_0_is_refused_before_it_runs(self):
        (self.folder / "old.cpp").write_text(
            '#include <cstdlib>\n'
            'extern "C" const char* meristem_plugin_version() {\n'
            '    return "meristem plug-in for version 0.1.0";\n'
            '}\n'
            '[[gnu::constructor]] static void on_loading() { std::_Exit(77); }\n')
        self.command("c++", "-shared", "-fPIC", "old.cpp", "-o", "libold.so")
        self.assertIn("libold.so: this plug-in was built for Meristem 0.1.0",
                      self.meristem("run", "oak", "--plugin", "libold.so", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
