import json
import unittest

import jsonschema
import yaml

from support.program import SOURCE, ProgramTest


class Editors(ProgramTest):
    def setUp(self):
        super().setUp()
        schema = json.loads(self.meristem("schema").stdout)
        jsonschema.Draft7Validator.check_schema(schema)
        self.validator = jsonschema.Draft7Validator(schema)

    def faults(self, text):
        # YAML 1.2, as in editors, has no truth value in the key `on`, and its dates are text.
        scene = json.loads(json.dumps(yaml.safe_load(text.replace(" on:", " 'on':")), default=str))
        return [f"{list(error.absolute_path)}: {error.message}" for error in self.validator.iter_errors(scene)]

    def test_every_shipped_scene_and_every_one_in_the_docs_validates(self):
        texts = {path: path.read_text() for folder in ("scenes", "benchmarks", "tests/snapshots") for path in (SOURCE / folder).rglob("*.yaml")}
        for page in [SOURCE / "README.md", *(SOURCE / "docs").glob("*.md")]:
            for number, block in enumerate(page.read_text().split("```yaml\n")[1:]):
                if block.startswith(("title:", "plays:")):
                    texts[page, number] = block.split("```")[0]
        self.assertGreater(len(texts), 80)
        for name, text in texts.items():
            with self.subTest(name):
                self.assertEqual(self.faults(text), [])

    def test_slips_do_not(self):
        rule = lambda text: f"species: {{s: {{rules: [{text}]}}}}"
        for text in ["tiks: 5", "ticks: [1]", "plants: {layout: circle}", "plants: [{at: [1, 2]}]", "view: {huor: 3}", "plays: oak\nspecies: {}",
                     "shapes: {a: {union: [b, {sphere: {size: 1}}]}}", "insects: {a: {class: moth}}", "params: {a: {default: 1, most: 2}}",
                     rule("{type: difusion}"), rule("{wen: 1}"), rule("{type: pipes, sprout: {kind: stem}}"), rule("{else: {wen: 1}}"),
                     rule("{sprout: {kind: stem, length: {a: 1}}}")]:
            with self.subTest(text):
                self.assertNotEqual(self.faults(text), [])

    def test_a_new_scene_validates_grows_and_never_replaces_a_file(self):
        name = "l'été: #1"
        self.meristem("new", name)
        path = self.folder / f"{name}.yaml"
        self.assertEqual(self.faults(path.read_text()), [])
        summary = self.summary(path.name)
        self.assertEqual((summary["title"], summary["limbs"]), (name, 2 ** 7 - 1))
        self.assertEqual([rule["fired"] > 0 for rule in summary["rules"]], [True] * 3)
        path.write_text("mine")
        self.assertIn("already exists", self.meristem("new", path.name, status=2).stderr)
        self.assertEqual(path.read_text(), "mine")


if __name__ == "__main__":
    unittest.main()
