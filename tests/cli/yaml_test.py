"""Scenes as YAML: what the standard allows, and what its parser lets pass."""

import re
import unittest

import yaml

from support.program import SOURCE, ProgramTest

STEM = "species: {s: {start: {kind: stem}}}\n"


def scalars_in(node):
    if isinstance(node, yaml.ScalarNode):
        return [node]
    items = node.value if isinstance(node, yaml.SequenceNode) else sum(node.value, ())
    return [scalar for item in items for scalar in scalars_in(item)]


class Yaml(ProgramTest):
    def check(self, text, *options, status=0):
        (self.folder / "s.yaml").write_text(text)
        return self.meristem("check", "s.yaml", *options, status=status).stderr

    def test_a_quote_that_takes_in_later_keys_is_refused_where_it_opens(self):
        for quote in "'\"":
            for text, place in [("description: ?tis a shrub\nseed: 7\n", "2:14"),
                                ("description: ?tis a shrub\nseed: 7", "2:14"),
                                ("description: &a ?tis a shrub\n\n# Next\nseed: 7\n", "2:17"),
                                ("title: ?A shrub\nseed: 7\ndescription: ?small?\n", "2:8"),
                                ("params:\n  a: {default: 1, doc: ?tall}\n  b: 2\n", "3:24"),
                                ("plants:\n  - {species: ?s}\n  - {species: ?s?}\n", "3:15")]:
                with self.subTest(text, quote=quote):
                    self.assertRegex(self.check(STEM + text.replace("?", quote), status=2),
                                     f"s.yaml:{place}: .*quotation mark")

    def test_so_is_one_in_an_included_file(self):
        (self.folder / "other.yaml").write_text("title: 'Shrubs\n" + STEM)
        self.assertRegex(self.check("include: other.yaml\n", status=2), "other.yaml:1:8: .*never closed")

    def test_a_quote_that_may_be_harmless_gets_a_warning(self):
        for text in ["title: 'tis a shrub\n", "title: 'tis a shrub", 'title: "A\n  shrub\n# End\n',
                     "title: 'tis\nseed: 7\ndescription: the growers'\n"]:
            with self.subTest(text):
                self.assertRegex(self.check(STEM + text), "s.yaml:2:8: warning: this quotation mark")

    def test_quotes_that_are_in_order_get_none(self):
        for text in ["title: it's 12\" tall\n", "title: 'it''s'\n", 'title: "a \\" b\n  source: c"\n',
                     "title: 'a text that\nwraps'\n", "description: |\n  'tis\nseed: 2\n"]:
            with self.subTest(text):
                self.assertEqual(self.check(STEM + text), "")

    def test_every_form_of_number_and_truth(self):
        forms = {"0x10": 16, "0xfF": 255, "0o17": 15, "+3": 3, "010": 10, "2.": 2, ".5": 0.5, "1E+2": 100,
                 "2.e-1": 0.2, "!!float 3": 3, "0x10 / 0o10": 2, "TRUE": 1, "True": 1, "FALSE": 0, "False": 0}
        lines = "".join(f"  p{i}: {form}\n" for i, form in enumerate(forms))
        self.assertEqual(self.check(f"{STEM}seed: 0xffffffffffffffff\nparams:\n{lines}"), "")
        summary = self.summary("s.yaml")
        self.assertEqual(list(summary["params"].values()), list(forms.values()))
        self.assertEqual(summary["seed"], 2 ** 64 - 1)

    def test_infinity_is_only_a_bound(self):
        self.assertEqual(self.check("params: {a: {default: 1, min: -.inf, max: .Inf}}"), "")
        for form in (".inf", "-.INF", ".NaN"):
            self.assertIn("is not a finite number", self.check(f"params: {{a: {form}}}", status=2))

    def test_a_scene_s_own_name_stands_against_a_truth_value(self):
        self.check("params: {TRUE: 5, a: TRUE}")
        self.assertEqual(self.summary("s.yaml")["params"]["a"], 5)

    def test_a_date_gets_a_warning_and_stays_arithmetic(self):
        self.assertRegex(self.check("params: {a: 2024-04-01}"), "s.yaml:1:13: warning: .*date.* 2019")
        self.assertEqual(self.summary("s.yaml")["params"]["a"], 2019)
        for text in ["until: 2024-02-29", "seed: '2024-04-01'", "dt: 2024/4/1", "dt: 31/12/2024"]:
            self.assertIn("looks like a date", self.check(STEM + text))
        self.assertRegex(self.check("params: {a: 1}", "--set", "a=2024-04-01"), "--set a=.*looks like a date")
        for text in ["2023-02-29", "2024-13-01", "2024 - 04 - 01", "2024-04-01 + 1", "10-2-3", "1/2/1000"]:
            self.assertEqual(self.check(f"params: {{a: {text}}}"), "")

    def test_no_shipped_scene_or_example_has_a_call_that_standard_yaml_splits(self):
        texts = [path.read_text() for folder in ("scenes", "examples", "benchmarks")
                 for path in (SOURCE / folder).rglob("*.yaml")]
        for page in [SOURCE / "README.md", *(SOURCE / "docs").glob("*.md")]:
            texts += re.findall(r"(?s)```yaml\n(.*?)```", page.read_text())
        self.meristem("new", "first")
        texts.append((self.folder / "first.yaml").read_text())
        self.assertGreater(len(texts), 90)
        scalars = [scalar for text in texts for scalar in scalars_in(yaml.compose(text))]
        split = [s.value for s in scalars if s.style is None and s.value.count("(") != s.value.count(")")]
        self.assertEqual(split, [])

    def test_every_shipped_scene_has_its_hash_after_pyyaml_rewrites_it(self):
        paths = list((SOURCE / "scenes").rglob("*.yaml"))
        self.assertGreaterEqual(len(paths), 60)
        # Without an extension, each is also what the others include.
        (self.folder / "copies").mkdir()
        for table in (SOURCE / "scenes").rglob("*.csv"):
            (self.folder / "copies" / table.name).write_bytes(table.read_bytes())
        for path in paths:
            text = yaml.safe_dump(yaml.safe_load(path.read_text()), sort_keys=False)
            (self.folder / "copies" / path.stem).write_text(text)
        for path in paths:
            options = ["--ticks", 5, "--threads", 1] + ["--set", "trees=8"] * (path.parent.name == "worlds")
            with self.subTest(path.stem):
                shipped = self.summary(path, "--strict", *options)
                copy = self.summary(f"copies/{path.stem}", *options)
                self.assertEqual((copy["hash"], copy["params"]), (shipped["hash"], shipped["params"]))


if __name__ == "__main__":
    unittest.main()
