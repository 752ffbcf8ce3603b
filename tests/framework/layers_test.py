"""Includes point one way: see the diagram in docs/architecture.md."""

import graphlib
import re
import unittest
from pathlib import PurePosixPath

from support.program import SOURCE

LIBRARIES = ["framework", "limbs", "rules", "viewer", "cli"]
LAYERS = ["base", "schema", "store", "expression", "engine", "systems", "scene", "session", "formats"]
COMPILERS = ["if_then", "continuous", "productions"]


def is_installed(path):
    return len(path.parts) == 2 and path.suffix == ".h" and path.parts[0] != "cli"


def layer_of(path):
    """None unless it lies under framework/detail."""
    return LAYERS.index(path.parts[2]) if path.parts[:2] == ("framework", "detail") else None


def is_of_compiler(path):
    return path.parts[0] == "rules" and len(path.parts) > 2 and path.parts[1] in COMPILERS


def fault_of(file, header):
    if LIBRARIES.index(header.parts[0]) > LIBRARIES.index(file.parts[0]):
        return "is of a later library"
    if is_installed(header):
        return None
    if is_installed(file):
        return "is not installed"
    if file.parts[0] == "framework":
        is_later = layer_of(file) is not None and layer_of(header) > layer_of(file)
        return "is of a later layer" if is_later else None
    if header.parts[0] == "framework":
        return None if layer_of(header) == 0 or is_of_compiler(file) else "is internal to the framework"
    return None if header.parts[0] == file.parts[0] else "is internal to another library"


def in_project(path):
    return PurePosixPath(path.resolve().relative_to(SOURCE))


def all_includes():
    found = {}
    for library in LIBRARIES:
        for file in (SOURCE / library).rglob("*"):
            if file.suffix in (".h", ".cpp"):
                text = file.read_text()
                names = re.findall(r'(?m)^\s*#\s*include\s*<meristem/(.*?)>', text)
                beside = re.findall(r'(?m)^\s*#\s*include\s*"(.*?)"', text)
                paths = [SOURCE / name for name in names] + [file.parent / name for name in beside]
                found[in_project(file)] = [in_project(path) for path in paths]
    return found


class Layers(unittest.TestCase):
    def test_no_include_points_the_wrong_way(self):
        includes = all_includes()
        self.assertGreater(len(includes), 500)
        faults = [f"{file}: {header} {fault}" for file, headers in includes.items() for header in headers
                  if (fault := fault_of(file, header))]
        self.assertEqual(faults, [])

    def test_none_reaches_the_internals_through_a_compilers_header(self):
        includes = all_includes()
        for file, headers in includes.items():
            for header in headers if not is_of_compiler(file) else []:
                if is_of_compiler(header):
                    self.assertTrue(all(map(is_installed, includes[header])), f"{file}: {header}")

    def test_no_internal_folders_include_one_another(self):
        uses = {}
        for file, headers in all_includes().items():
            if len(file.parts) > 2 and file.parts[0] in ("framework", "rules"):
                folders = {header.parent for header in headers if not is_installed(header)}
                uses.setdefault(file.parent, set()).update(folders - {file.parent})
        order = list(graphlib.TopologicalSorter(uses).static_order())
        self.assertEqual(order[0], PurePosixPath("framework/detail/base"))

    def test_each_kind_of_fault_is_noticed(self):
        for file, header in [("framework/detail/store/a.cpp", "framework/detail/engine/b.h"),
                             ("framework/a.h", "framework/detail/base/b.h"),
                             ("framework/a.cpp", "rules/b.h"),
                             ("rules/a.cpp", "framework/detail/store/b.h"),
                             ("rules/detail/a.cpp", "framework/detail/engine/b.h"),
                             ("viewer/detail/a.cpp", "framework/detail/session/b.h"),
                             ("cli/a.cpp", "viewer/detail/b.h")]:
            self.assertIsNotNone(fault_of(PurePosixPath(file), PurePosixPath(header)), (file, header))


if __name__ == "__main__":
    unittest.main()
