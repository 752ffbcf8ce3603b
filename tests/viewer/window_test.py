import csv
import os
import time
import unittest

from PIL import Image

from support.desktop import DesktopTest, count

# A post with a blue arm, seen from where the arm's middle is at ARM.
SIGNPOST = """title: Signpost
ticks: 20
params:
  rate: {default: 0, min: 0, max: 0.1, doc: How fast the arm thickens}
view: {eye: [0, 2, 12], target: [0, 2, 0]}
species:
  post:
    limbs:
      arm: {length: 1, radius: 0.12, colour: blue}
    start:
      {kind: stem, length: 2, radius: 0.15, sprout: [{kind: stem}, {kind: arm, turn: 90, sprout: {kind: arm}}]}
    rules:
      - {name: thicken, for: arm, set: {radius: radius + rate}}
"""
PICTURE = (0, 40, 596, 530)
ARM, POST, SKY = (260, 289), (298, 370), (100, 100)
SLIDER_LEFT, SLIDER_RIGHT = (620, 146), (899, 146)
RULES_TAB, FIRST_SWITCH = (741, 60), (616, 152)
TIMELINE_START, TIMELINE_END = (425, 559), (899, 559)


def is_blue(red, green, blue):
    return blue > red + 70 and blue > green + 40 and green < 140


def is_red(red, green, blue):
    return red > green + 80 and red > blue + 80


def is_cyan(red, green, blue):
    return green > red + 100 and blue > red + 100


def is_amber(red, green, blue):
    return 100 < red < 130 and 65 < green < 95 and blue < 30


def is_leaf(red, green, blue):
    return green > red + 34 and green > blue + 45


class WindowTest(DesktopTest):
    def open_signpost(self, *options):
        (self.folder / "post.yaml").write_text(SIGNPOST)
        self.view("post.yaml", "--paused", *options)
        self.wait_for_title("tick 0 of 20  |  4 limbs  |  paused")
        self.wait_for_pixels(is_blue, lambda number: number > 2000, PICTURE)
        return count(self.screen().crop(PICTURE), is_blue)

    def limbs_in(self, name):
        with open(self.folder / name, newline="") as table:
            return list(csv.DictReader(table))

    def test_a_branch_is_inspected_cut_undone_and_the_saved_scene_replays_it(self):
        whole = self.open_signpost("--json")
        self.click(*ARM)
        self.wait_for_pixels(is_cyan, lambda number: 0.3 * whole < number < 0.7 * whole, PICTURE)
        self.act("key", "Down")
        self.wait_for_pixels(is_cyan, lambda number: number > 0.9 * whole, PICTURE)

        self.act("key", "Right", "2", "mousemove", *ARM)
        self.wait_for_pixels(is_red, lambda number: 0.6 * whole < number < 0.9 * whole, PICTURE)
        self.act("click", 1, "mousemove", *SKY)
        self.wait_for_title("tick 1 of 20  |  3 limbs")
        self.wait_for_pixels(is_blue, lambda number: 0.15 * whole < number < 0.4 * whole, PICTURE)
        self.act("key", "ctrl+z")
        self.wait_for_title("4 limbs")
        self.wait_for_pixels(is_blue, lambda number: abs(number - whole) < 20, PICTURE)
        self.act("key", "ctrl+y")
        self.wait_for_title("3 limbs")

        self.act("key", "3")
        self.click(*POST)
        self.wait_for_title("1 insect")
        self.act("key", "4")
        self.click(450, 450)
        self.wait_for_title("7 limbs")
        self.act("key", "Right")
        self.wait_for_title("tick 2 of")
        self.save_as("done.yaml")
        self.save_as("done.meristem")
        shown = self.close()
        self.assertEqual((shown["tick"], shown["plants"]), (2, 2))
        self.assertEqual(self.summary("done.yaml")["hash"], shown["hash"])
        self.assertEqual(self.summary("done.meristem", "--ticks", 2)["hash"], shown["hash"])

    def test_a_slider_and_a_switch_act_on_the_living_plant_and_the_timeline_goes_back(self):
        thin = self.open_signpost()
        self.act("key", "Right")
        self.wait_for_title("tick 1 of")
        self.drag(SLIDER_LEFT, SLIDER_RIGHT)
        self.act("sleep", 0.5, "key", "Right", "Right")
        self.wait_for_title("tick 3 of")
        self.wait_for_pixels(is_blue, lambda number: number > 2 * thin, PICTURE)
        self.click(*RULES_TAB)
        self.act("sleep", 0.5)
        self.click(*FIRST_SWITCH)
        self.act("key", "plus", "plus", "plus", "space")
        self.wait_for_title("tick 20 of 20  |  4 limbs  |  finished")
        self.save_as("end.csv")
        self.assertAlmostEqual(float(self.limbs_in("end.csv")[-1]["radius"]), 0.12 + 2 * 0.1)

        self.drag((800, TIMELINE_END[1]), TIMELINE_START)
        self.wait_for_title("tick 0 of")
        self.wait_for_pixels(is_blue, lambda number: abs(number - thin) < 20, PICTURE)
        self.expect_question_on_quitting()
        self.close()

    def test_an_edited_file_is_reloaded_in_place_and_a_broken_one_leaves_the_world_running(self):
        thin = self.open_signpost("--out", "end.csv")
        self.act("key", "Right", "Right")
        self.wait_for_title("tick 2 of")
        scene = self.folder / "post.yaml"
        scene.write_text(SIGNPOST.replace("radius + rate", "radius + 0.1"))
        self.wait_for_message("Reloaded.")
        self.act("key", "Right")
        self.wait_for_pixels(is_blue, lambda number: number > 1.5 * thin, PICTURE)

        scene.write_text(SIGNPOST.replace("radius + rate", "radius + ratte"))
        self.wait_for_message("post.yaml:13:58: unknown")
        self.wait_for_pixels(is_red, lambda number: number > 5000, PICTURE)
        self.act("key", "Right")
        self.wait_for_title("tick 4 of")
        self.expect_question_on_quitting()
        self.close()
        arm = self.limbs_in("end.csv")[-1]
        self.assertEqual(arm["age"], "4")
        self.assertAlmostEqual(float(arm["radius"]), 0.12 + 2 * 0.1)

    def test_regrowing_says_that_a_cut_went_and_quitting_asks(self):
        self.open_signpost()
        self.act("key", "2")
        self.click(*ARM)
        self.wait_for_title("3 limbs")
        self.act("mousemove", *SKY, "key", "g")
        self.wait_for_message("Gone: 1 cut")
        self.wait_for_title("4 limbs")
        self.expect_question_on_quitting()
        self.close()

    def test_warnings_are_shown_for_as_long_as_the_scene_has_them(self):
        def expect_warnings(are_shown):
            self.wait_for_pixels(is_amber, lambda number: (number > 10000) == are_shown, PICTURE)

        late = "events: [{tick: 30, set: {rate: 0.1}}]\n"
        (self.folder / "late.yaml").write_text(SIGNPOST + late)
        (self.folder / "post.yaml").write_text(SIGNPOST)
        self.view("late.yaml", "--paused")
        expect_warnings(True)
        self.act("key", "Right")
        self.wait_for_title("tick 1 of")
        self.assertEqual(self.messages().count("after the run's last tick, 20"), 1)
        for ticks, are_shown in ((40, False), (25, True)):
            (self.folder / "late.yaml").write_text(SIGNPOST.replace("ticks: 20", f"ticks: {ticks}") + late)
            self.wait_for_title(f"tick 1 of {ticks}")
            expect_warnings(are_shown)
        self.wait_for_message("after the run's last tick, 25")
        for scene, are_shown in (("post.yaml", False), ("late.yaml", True)):
            self.act("key", "ctrl+o")
            self.enter(scene)
            expect_warnings(are_shown)

    def test_without_a_scene_one_is_chosen_and_plays_and_the_camera_follows_the_mouse(self):
        self.view("--json")
        self.enter("davison")
        self.wait_for_title(" of 100")
        self.act("key", "plus", "plus", "plus")
        self.wait_for_title("finished")
        self.wait_for_pixels(is_leaf, lambda number: number > 1000, PICTURE)
        self.act("key", "F12")
        self.wait_for_message("Wrote davison-1.png")
        with Image.open(self.folder / "davison-1.png") as screenshot:
            near = count(screenshot, is_leaf)
        self.assertGreater(near, 1000)

        self.act("mousemove", 300, 300, "click", "--repeat", 6, 5)
        self.wait_for_pixels(is_leaf, lambda number: number < near / 2, PICTURE)
        self.drag((20, 300), (590, 300), button=3)
        self.wait_for_pixels(is_leaf, lambda number: number == 0, PICTURE)
        self.act("key", "f")
        self.wait_for_pixels(is_leaf, lambda number: number > 0.7 * near, PICTURE)
        self.act("key", "l")
        self.wait_for_pixels(is_leaf, lambda number: number < 0.3 * near, PICTURE)
        self.act("key", "c")
        self.wait_for_title("coloured by age")
        self.act("key", "n", "shift+r")
        self.wait_for_title("playing")
        self.wait_for_title("finished")
        self.assertEqual(self.close()["hash"], self.summary("davison", "--seed", 2)["hash"])

    def test_a_walk_goes_past_the_plant_until_the_key_is_let_go(self):
        self.open_signpost()
        self.act("key", "w")
        self.wait_for_pixels(is_blue, lambda number: number > 0, PICTURE)
        self.act("keydown", "w")
        self.wait_for_pixels(is_blue, lambda number: number == 0, PICTURE)
        self.act("keyup", "w", "keydown", "s")
        self.wait_for_pixels(is_blue, lambda number: number > 0, PICTURE)
        self.act("keyup", "s")

        def is_still():
            before = self.screen().crop(PICTURE).tobytes()
            time.sleep(0.5)
            return self.screen().crop(PICTURE).tobytes() == before
        self.eventually(is_still)

    def test_it_answers_and_quits_during_a_tick_that_would_take_hours(self):
        (self.folder / "slow.yaml").write_text("""
species:
  s:
    limbs: {dot: {extends: apex, radius: 0, attributes: {crowd: 0}}}
    start: {kind: stem, colour: blue, radius: 0.2, sprout: {kind: dot, count: 400000}}
    rules: [{type: neighbours, for: dot, attribute: crowd, within: 1}]
""")
        self.view("slow.yaml")
        self.wait_for_title("400001 limbs  |  playing")
        self.wait_for_pixels(is_blue, lambda number: number > 2000, PICTURE)
        time.sleep(0.5)
        self.drag((20, 300), (590, 300), button=3)
        self.wait_for_pixels(is_blue, lambda number: number == 0, PICTURE)
        self.act("key", "space")
        self.wait_for_title("tick 0 of 100  |  400001 limbs  |  paused")
        self.close()


class WithoutOpenGLTest(DesktopTest):
    server_options = ("-extension", "GLX")

    def test_no_display_or_no_opengl_points_to_render(self):
        without_display = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
        for env, cause in ((without_display, "there is no display"), (self.env, "has no OpenGL")):
            message = self.meristem("view", "davison", status=1, env=env).stderr
            self.assertIn(cause, message)
            self.assertIn("'meristem render' draws without one", message)
            self.assertEqual(message.count("\n"), 1)


if __name__ == "__main__":
    unittest.main()
