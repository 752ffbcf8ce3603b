#include <meristem/framework/exports.h>

#include "support/process.h"
#include "support/worlds.h"

#include <locale>

namespace meristem::test {
namespace {

struct ContinentalNumbers : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
    [[nodiscard]] char do_thousands_sep() const override { return '.'; }
    [[nodiscard]] std::string do_grouping() const override { return "\3"; }
};

TEST_CASE("a program's locale changes neither what is read nor what is written") {
    const auto all_files = [] {
        const TemporaryFolder folder;
        const Scene scene = Scene::parse(
            "{ticks: 1, species: {s: {start: {kind: stem, repeat: 1200, length: 1.5, turn: 0.25}}}}",
            builtin_registry());
        World world = scene.create_world();
        world.tick();
        std::map<std::string, std::string> files;
        for (const char* name : {"w.csv", "w.glb", "w.obj", "w.ply", "w.graphml", "w.mtg", "w.meristem"}) {
            for (const std::filesystem::path& path : save_world(scene, world, folder.path(name)))
                files[path.filename()] = folder.read(path.filename());
        }
        return files;
    };
    const auto usual = all_files();
    const std::locale before =
        std::locale::global(std::locale(std::locale::classic(), new ContinentalNumbers));
    auto continental = all_files();
    std::locale::global(before);
    CHECK(usual.size() >= 7);
    for (const auto& file : usual) {
        const bool is_same = continental[file.first] == file.second;
        CHECK_MESSAGE(is_same, file.first);
    }
}

}  // namespace
}  // namespace meristem::test
