#include <meristem/framework/scene_files.h>

#include "support/process.h"
#include "support/worlds.h"

#include <fstream>
#include <sstream>

namespace meristem::test {
namespace {

TEST_CASE("every shipped scene has one hash for any threads, with or without sleep") {
    REQUIRE(shipped_scenes().size() >= 10);
    for (const ShippedScene& scene : shipped_scenes()) {
        CAPTURE(scene.name);
        SceneOptions options{.threads = 2};
        if (scene.path.parent_path().filename() == "workloads") options.ticks = 14;
        if (scene.path.parent_path().filename() == "worlds") options.set = {{"trees", "12"}};
        if (scene.path.parent_path().filename() == "measured") options.ticks = 16;
        const std::uint64_t usual = grow_shipped(scene.name, options).hash();
        options.threads = 1;
        options.sleep = false;
        CHECK(grow_shipped(scene.name, options).hash() == usual);
    }
}

TEST_CASE("every whole scene in the README and the docs runs, and all its rules fire") {
    std::vector<std::filesystem::path> pages{MERISTEM_SOURCE_DIR "/README.md"};
    for (const auto& entry : std::filesystem::directory_iterator(MERISTEM_SOURCE_DIR "/docs")) {
        if (entry.path().extension() == ".md") pages.push_back(entry.path());
    }
    int scenes = 0;
    for (const std::filesystem::path& page : pages) {
        std::ostringstream stream;
        stream << std::ifstream(page).rdbuf();
        const std::string text = stream.str();
        const std::string opening = "```yaml\ntitle:";
        for (std::size_t start = text.find(opening); start != std::string::npos;
             start = text.find(opening, start + 1)) {
            const std::size_t first = text.find('\n', start);
            const std::string scene = text.substr(first, text.find("```", first) - first);
            CAPTURE(scene);
            const World world = grow_yaml(scene);
            // Included rules are not the example's own.
            for (const RuleTally& rule : world.rule_tallies()) {
                if (scene.find("rules:") != std::string::npos) CHECK_MESSAGE(rule.fired > 0, rule.name);
            }
            CHECK(world.limb_count() > 0);
            ++scenes;
        }
    }
    CHECK(scenes >= 3);
}

}  // namespace
}  // namespace meristem::test
