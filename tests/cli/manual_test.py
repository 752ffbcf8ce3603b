"""The manual's commands and links."""

import re
import shlex
import unittest

from support.program import SOURCE, ProgramTest

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]
INSTALLED = ["README.md", "docs", "examples"]
# The same commands, on less work. Those with a plug-in are in tests/outside.
SMALLER = [(r"^mpirun -n \d+ ", ""), (r"^build/bin/", ""), (r" +#.*| > .*", ""), ("--seeds 100", "--seeds 2"), ("--seeds 10", "--seeds 1"),
           (r" --set trees=1000000", ""), ("100:220:9", "150"), (r"run (big-)?forest ", r"\g<0>--set trees=6 "), (r"(sweep|run) oak ", r"\g<0>--until 6 "),
           (r"render birch ", r"\g<0>--until 4 --size 96x96 --seconds 1 "), (r"render (apple|oak) ", r"\g<0>--until 5 "),
           (r"^meristem view$", "meristem list"), (r"^meristem view (.*?)( --paused)?$", r"meristem check \1")]


def anchors_in(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in re.findall(r"(?m)^#+ (.*)", page.read_text())}


class Manual(ProgramTest):
    def test_every_command_runs(self):
        commands = 0
        for page in PAGES:
            for made in self.folder.glob("*.yaml"):
                made.unlink()
            for language, block, after in re.findall(r"(?s)```(yaml|text|sh)\n(.*?)```(?=\s*(?:Save it as `(.*?)`)?)", page.read_text()):
                if after:
                    (self.folder / after).write_text(block)
                for line in block.replace("\\\n", "").splitlines() if language == "sh" else []:
                    for pattern, smaller in SMALLER:
                        line = re.sub(pattern, smaller, line.replace("mpirun meristem", "meristem"))
                    if line.startswith("meristem ") and "--plugin" not in line:
                        with self.subTest(line):
                            self.meristem(*shlex.split(line)[1:])
                        commands += 1
        self.assertGreater(commands, 25)

    def test_every_link_leads_somewhere_and_the_readme_lists_every_page(self):
        links = 0
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", re.sub(r"(?s)```.*?```|`.*?`", "x", page.read_text())):
                links += 1
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if page.parent != SOURCE:
                        self.assertIn(target.resolve().relative_to(SOURCE.resolve()).parts[0], INSTALLED)
                    if anchor:
                        self.assertIn(anchor, anchors_in(target))
        self.assertGreater(links, 50)
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())


if __name__ == "__main__":
    unittest.main()
