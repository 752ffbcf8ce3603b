"""Graphs, held to the limb table: GraphML as networkx reads it, and MTG by the rules of OpenAlea's file syntax."""

import csv
import json
import re
import unittest
from urllib.parse import unquote

import networkx
from support.program import ProgramTest

ODD_NAMES = r"""
title: "<&>\x01"
ticks: 4
species:
  "a <b>, (c)+\t#d":
    limbs: {"=SUM(1,2) & <x>/I\n": {attributes: {label: 1e25, species: 2, XX: 3}}}
    start: {kind: "=SUM(1,2) & <x>/I\n", count: 2, turn: 20 * index}
    rules: [{when: age == 1, sprout: {kind: stem, count: 3, turn: 31.123456789 * index}}]
plants: {species: "a <b>, (c)+\t#d", count: 2}
"""


def read_mtg(text):
    """Each entity's code, its parent's, and its features. A code with ^ goes on from the last in its own column,
    and any other from the last in the column to its left."""
    rows = [line.split("\t") for line in text.splitlines() if line.strip() and not line.startswith("#")]
    sections = {row[0]: number for number, row in enumerate(rows) if row[0].endswith(":")}
    assert list(sections) == ["CODE:", "CLASSES:", "DESCRIPTION:", "FEATURES:", "MTG:"] and rows[0][1] == "FORM-A"
    types = dict(rows[sections["FEATURES:"] + 2:sections["MTG:"]])
    heading = rows[sections["MTG:"] + 1]
    first = len(heading) - len(types)
    assert heading[0] == "TOPO" and heading[first:] == list(types) and not any(heading[1:first])
    last = {}
    for row in rows[sections["MTG:"] + 2:]:
        ((column, code),) = [(column, code) for column, code in enumerate(row[:first]) if code]
        same, link, label = re.fullmatch(r"(\^?)([/<+])([PI]\d+)", code).groups()
        assert all(re.fullmatch(r"[\w.%-]*", cell) for cell in row[first:])
        features = {name: float(cell) if types[name] == "REAL" else unquote(cell)
                    for name, cell in zip(types, row[first:]) if cell}
        yield label, link, last.get(column if same else column - 1), features
        last[column] = label


class Graphs(ProgramTest):
    def export(self, scene, *options):
        self.summary(scene, "--out", "w.csv", "--out", "w.graphml", "--out", "w.mtg", *options)
        with open(self.folder / "w.csv", newline="") as table:
            return {(int(row["plant"]), int(row["id"])): row for row in csv.DictReader(table)}

    def scenes(self):
        (self.folder / "odd.yaml").write_text(ODD_NAMES)
        return [["odd.yaml"], ["apple", "--ticks", "10"], ["orchard", "--set", "trees=0"]]

    def test_graphml(self):
        for scene in self.scenes():
            rows = self.export(*scene, "--seed", "7")
            graph = networkx.read_graphml(self.folder / "w.graphml")
            self.assertEqual(json.loads(graph.graph["provenance"])["seed"], 7)
            self.assertEqual(len(graph), len(rows))
            for node, data in graph.nodes(data=True):
                row = rows[data["plant"], data["id"]]
                self.assertEqual(data["kind"], row["kind"].removeprefix("'"))
                self.assertEqual([str(graph.nodes[parent]["id"]) for parent in graph.predecessors(node)], row["parent"].split())
                for name in row.keys() - {"kind", "parent"}:
                    self.assertEqual(repr(float(data[name]) + 0.0), repr(float(row[name] or "nan")), name)

    def test_mtg(self):
        for scene in self.scenes():
            rows = self.export(*scene)
            seen = 0
            for label, link, parent, features in read_mtg((self.folder / "w.mtg").read_text()):
                if label[0] == "P":
                    plant = int(label[1:])
                    continue
                row = rows[plant, int(label[1:])]
                self.assertEqual(parent, f"I{row['parent']}" if row["parent"] else f"P{plant}")
                if row["parent"]:
                    self.assertEqual(link, "<" if row["order"] == rows[plant, int(row["parent"])]["order"] else "+")
                self.assertEqual(features["kind"], row["kind"].removeprefix("'"))
                self.assertEqual([features[name] for name in ("XX", "YY", "ZZ", "length")],
                                 [float(row["x"]), -float(row["z"]), float(row["y"]), float(row["length"])])
                seen += 1
            self.assertEqual(seen, len(rows))

    def test_no_cell_of_a_table_is_a_formula(self):
        kinds = {row["kind"] for row in self.export(*self.scenes()[0]).values()}
        self.assertEqual(kinds, {"stem", "'=SUM(1,2) & <x>/I\n"})

    def test_a_graph_of_more_than_65535_vertices(self):
        self.export("tips", "--ticks", "75")
        graph = networkx.read_graphml(self.folder / "w.graphml")
        self.assertEqual(len(graph), 2047 + 65 * 1024)
        self.assertTrue(networkx.is_arborescence(graph))


if __name__ == "__main__":
    unittest.main()
