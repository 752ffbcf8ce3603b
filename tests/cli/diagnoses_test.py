"""What `check` finds before the first tick, and the causes that it gives."""

import unittest

from support.program import ProgramTest


def scene(rule="", rest=""):
    return ("species:\n  s:\n    limbs: {stem: {attributes: {u: 0, v: 0, light: 1}}}\n"
            f"    start: {{kind: stem}}\n    rules: [{rule}]\n{rest}")


def insect(keys):
    return scene(rest=f"insects:\n  mite: {{{keys}}}\n")


class Diagnoses(ProgramTest):
    def check(self, text, status=0, name="s.yaml"):
        (self.folder / name).write_text(text)
        return self.meristem("check", name, status=status).stderr

    def test_a_rule_that_goes_by_shade_where_none_is_cast(self):
        caster = "  t: {extends: s, without: rule 1, rules: [{name: shade, type: light}]}\n"
        for rule in ["{type: tropism, towards: light}", "{type: light, casts: false}",
                     "{type: seeding, min_light: 0.5}"]:
            with self.subTest(rule):
                self.assertRegex(self.check(scene(rule)), "s.yaml:5:.*warning: .*casts shade")
                self.assertEqual(self.check(scene(rule, caster)), "")
                self.assertIn("casts shade", self.check(scene(rule, caster + "plants: {species: s}")))

    def test_an_insect_that_never_appears(self):
        self.assertRegex(self.check(insect("speed: 1")), "s.yaml:7:3: warning: .*no 'release'")
        event = "events: {tick: 1, insect: {species: mite, limb: 1}}"
        self.assertEqual(self.check("plays: s.yaml\n" + event, name="played.yaml"), "")
        self.assertEqual(self.check("include: s.yaml\nplants: {species: s}", name="other.yaml"), "")
        self.assertEqual(self.check(insect("speed: 1") + event), "")
        self.assertEqual(self.check(insect("release: []")), "")
        self.assertIn("note: this release comes after", self.check(insect("release: {time: 101}")))
        self.assertEqual(self.check(insect("release: {time: 100}")), "")
        hostless = insect("hosts: tree, release: {}") + "include: tree\n"
        self.assertIn("none of its hosts is planted", self.check(hostless))

    def test_a_fixed_value_out_of_range_is_refused_before_the_run(self):
        texts = [insect(f"{keys}, release: {{}}")
                 for keys in ["speed: -1", "fork_time: 1 - 2", "eats: {leaves: true, rate: -1}"]]
        texts += [scene(f"{{type: {rule}}}") for rule in [
            "seeding, distance: -1", "seeding, clearance: -1",
            "signal, attribute: u, towards: tips, delay: -1",
            "diffusion, substance: u, diffusivity: -1", "reaction-diffusion, substances: {u: {decay: -1}}",
            "front, state: u, reach: v, towards: tips, speed: -1"]]
        for text in texts:
            with self.subTest(text):
                self.assertRegex(self.check(text, 2), r"s.yaml:[57]:\d+: \w+ must not be negative, but is -1")
        self.assertIn("must be a whole number", self.check(scene("{type: seeding, count: 0.3}"), 2))

    def test_one_that_the_run_may_never_reach_gets_a_warning(self):
        for text in (insect("speed: -1, release: []"), scene("{type: seeding, for: stem, distance: -1}")):
            self.assertRegex(self.check(text), "warning: .* must not be negative")
        for rule in ["{when: age > 500, set: {length: -1}}", "{when: u, sprout: {kind: stem, radius: -1}}",
                     "{type: seeding, when: u, distance: -1}", "{type: gather, when: u, set: {length: -1}}"]:
            self.assertRegex(self.check(scene(rule)), "s.yaml:5:.*warning: .*must not be negative")

    def test_an_unknown_name_gets_its_true_cause_and_no_guess(self):
        condition = "{when: %s > 0, remove: limb}"
        for text, cause in [
                (scene(condition % "insects"), "a measure can count insects"),
                (scene(condition % "id"), "a number in the outputs"),
                (scene(condition % "parent"), "write parent.NAME"),
                (scene(condition % "moisture"), "expected an attribute of the limb, a parameter"),
                (scene(condition % "q"), "expected an attribute of the limb, a parameter"),
                (scene(condition % "box", "shapes: {box: {sphere: {radius: 1}}}"), "write inside(box)"),
                (scene(rest="ticks: time"), "belongs to the clock"),
                (scene("{set: {u: 1}, seed: 3}"), "belongs at the top of a scene"),
                (scene("{for: trunk, remove: limb}"), "unknown kind 'trunk'; expected one of: apex, "),
                (insect("size: insect.stage"), "has to be a fixed value"),
                ("species: {s: {rules: [{type: productions, axiom: F, iterations: 3}]}}", "steps is 'ticks'"),
                ("include: ginkgo-biloba", "'meristem list' shows")]:
            with self.subTest(text):
                error = self.check(text, 2)
                self.assertIn(cause, error)
                self.assertNotIn("did you mean", error)

    def test_a_near_name_is_offered(self):
        for slip, meant in [("LENGTH", "length"), ("lenth", "length"), ("leafsize", "leaf_size")]:
            self.assertIn(f"did you mean '{meant}'?", self.check(scene(f"{{set: {{u: {slip}}}}}"), 2))


if __name__ == "__main__":
    unittest.main()
