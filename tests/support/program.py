"""For tests that run the built program, and other people's programs on what it writes."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from PIL import Image, ImageChops

BUILD = Path(os.environ["MERISTEM_BUILD"])
SOURCE = Path(__file__).resolve().parents[2]
PROGRAM = BUILD / "bin" / "meristem"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="meristem-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def command(self, *words, status=0, timeout=540, **options):
        done = subprocess.run([str(word) for word in words], cwd=self.folder, capture_output=True, text=True,
                              errors="replace", timeout=timeout, **options)
        self.assertEqual(done.returncode, status, (done.stdout + done.stderr)[-4000:])
        return done

    def meristem(self, *arguments, **options):
        return self.command(PROGRAM, *arguments, timeout=120, **options)

    def summary(self, scene, *options):
        return json.loads(self.meristem("run", scene, "--json", *options).stdout)

    def share_differing(self, first, second):
        """Of two pictures' pixels."""
        with Image.open(self.folder / first) as a, Image.open(self.folder / second) as b:
            levels = ImageChops.difference(a, b).convert("L").histogram()
        return sum(levels[8:]) / sum(levels)
