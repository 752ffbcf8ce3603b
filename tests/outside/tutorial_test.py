"""The tutorial quotes the examples, which the other tests compile and run."""

import re
import unittest

from support.program import SOURCE


def squeezed(text):
    return " ".join(text.split())


class Tutorial(unittest.TestCase):
    def test_all_its_code_is_from_the_examples(self):
        examples = [squeezed(path.read_text()) for path in (SOURCE / "examples").glob("*/*") if path.is_file()]
        blocks = re.findall(r"```(?:cpp|cmake|yaml)\n(.*?)```", (SOURCE / "docs/tutorial.md").read_text(), re.S)
        self.assertGreater(len(blocks), 5)
        for block in blocks:
            self.assertTrue(any(squeezed(block) in example for example in examples), block)


if __name__ == "__main__":
    unittest.main()
