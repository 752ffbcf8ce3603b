#include "support/process.h"
#include "support/worlds.h"

#include <nlohmann/json.hpp>

#include <chrono>
#include <thread>

namespace meristem::test {
namespace {

constexpr std::size_t width = 640;
constexpr std::size_t height = 480;
constexpr std::size_t status_height = 70;

bool eventually(const std::function<bool()>& condition) {
    for (int attempt = 0; attempt < 600; ++attempt) {
        if (condition()) return true;
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    return false;
}

// An X server of our own, whose screen is a file.
class Desktop {
public:
    Desktop()
        : server_({"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "640x480x24",
                   "-fbdir", folder_.path()}) {
        REQUIRE(eventually([this] { return server_.output_so_far().ends_with('\n'); }));
        display_ = "DISPLAY=:" + std::to_string(std::stoi(server_.output_so_far()));
    }

    [[nodiscard]] std::vector<std::string> command(std::vector<std::string> words) const {
        words.insert(words.begin(), {"env", display_});
        return words;
    }

    void act(std::vector<std::string> words) const {
        words.insert(words.begin(), "xdotool");
        REQUIRE(Process(command(words)).wait().status == 0);
    }

    void drag(const std::string& button) const {
        act({"mousemove", "300", "200", "mousedown", button, "sleep", "0.1", "mousemove", "340", "205",
             "sleep", "0.1", "mousemove", "380", "210", "sleep", "0.1", "mouseup", button});
    }

    [[nodiscard]] bool title_comes_to_say(const std::string& part) const {
        return eventually([&] {
            return Process(command({"xdotool", "search", "--name", "^Meristem", "getwindowname"}))
                       .wait()
                       .out == Mentions{part};
        });
    }

    /// Blue, green, red and a spare byte for each pixel, from the top.
    [[nodiscard]] std::string screen() const {
        const std::string file = folder_.read("Xvfb_screen0");
        return file.substr(file.size() - 4 * width * height);
    }

    [[nodiscard]] std::string plants() const {
        return screen().substr(0, 4 * width * (height - status_height));
    }

    /// The plants, once they differ from `before` and have stopped moving.
    [[nodiscard]] std::string next_still(const std::string& before) const {
        std::string seen = before;
        int unchanged = 0;
        REQUIRE(eventually([&] {
            unchanged = std::exchange(seen, plants()) == seen ? unchanged + 1 : 0;
            return seen != before && unchanged >= 10;
        }));
        return seen;
    }

private:
    TemporaryFolder folder_;
    Process server_;
    std::string display_;
};

int count_pixels(const std::string& pixels, bool (*matches)(int red, int green, int blue)) {
    int count = 0;
    for (std::size_t i = 0; i < pixels.size(); i += 4) {
        const auto channel = [&](std::size_t offset) {
            return static_cast<unsigned char>(pixels[i + offset]);
        };
        count += matches(channel(2), channel(1), channel(0)) ? 1 : 0;
    }
    return count;
}

bool is_bark(int red, int green, int blue) {
    return red > green + 12 && green > blue;
}

bool is_leaf(int red, int green, int blue) {
    return green > red + 45 && green > blue + 45;
}

bool is_white(int red, int green, int blue) {
    return std::min({red, green, blue}) > 170;
}

TEST_CASE("in a real window, davison steps, plays, restarts and follows the mouse") {
    const Desktop desktop;
    Process viewer(
        desktop.command({MERISTEM_PROGRAM, "view", "davison", "--paused", "--size", "640x480", "--json"}));
    REQUIRE(desktop.title_comes_to_say("tick 0 of 100  |  5 limbs  |  paused"));
    const std::string seedlings = desktop.next_still("");
    CHECK(count_pixels(seedlings, is_bark) == 0);
    CHECK(count_pixels(desktop.screen().substr(seedlings.size()), is_white) > 50);

    desktop.act({"mousemove", "320", "200", "key", "Right", "Right"});
    REQUIRE(desktop.title_comes_to_say("tick 2 of 100  |  5 limbs  |  paused"));
    desktop.act({"key", "minus", "minus", "minus", "minus", "space"});
    REQUIRE(desktop.title_comes_to_say("playing, 0.625 ticks a second"));
    desktop.act({"key", "space"});
    REQUIRE(desktop.title_comes_to_say("paused"));
    desktop.act({"key", "plus", "plus", "plus", "plus", "plus", "plus", "space"});
    REQUIRE(desktop.title_comes_to_say("finished"));
    const std::string grown = desktop.next_still(seedlings);
    CHECK(count_pixels(grown, is_bark) > 300);
    CHECK(count_pixels(grown, is_leaf) > 1000);

    desktop.act({"click", "--repeat", "5", "5"});
    const std::string zoomed_out = desktop.next_still(grown);
    CHECK(count_pixels(zoomed_out, is_leaf) < count_pixels(grown, is_leaf) * 2 / 3);
    desktop.drag("3");
    const std::string panned = desktop.next_still(zoomed_out);
    desktop.act({"key", "f"});
    const std::string framed_again = desktop.next_still(panned);
    CHECK(count_pixels(framed_again, is_leaf) == Near{static_cast<double>(count_pixels(grown, is_leaf)), 50});
    desktop.drag("1");
    CHECK(count_pixels(desktop.next_still(framed_again), is_leaf) > 1000);

    desktop.act({"key", "c"});
    REQUIRE(desktop.title_comes_to_say("coloured by age"));
    desktop.act({"key", "n", "Right"});
    REQUIRE(desktop.title_comes_to_say("tick 101 of 100"));
    desktop.act({"key", "r"});
    REQUIRE(desktop.title_comes_to_say("tick 0 of 100"));
    desktop.act({"key", "space"});
    REQUIRE(desktop.title_comes_to_say("finished"));
    desktop.act({"key", "Escape"});
    const Outcome outcome = viewer.wait();
    REQUIRE(outcome.status == 0);
    CHECK(nlohmann::json::parse(outcome.out)["tick"] == 100);
}

}  // namespace
}  // namespace meristem::test
