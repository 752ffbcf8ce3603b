// Usage: resting_frame SCENE [NAME VALUE]...
// Grows a scene. Then, for each line of input, prints the median time of some resting frames, in seconds. It
// uses only what release 8ba0796 has, so that it can be built against that too.

#include <meristem/framework/scene.h>
#include <meristem/rules/builtins.h>
#include <meristem/viewer/render.h>

#include <algorithm>
#include <array>
#include <iostream>

int main(int count, char** words) try {
    using namespace meristem;
    const std::vector<std::string> arguments(words + 1, words + count);
    SceneOptions options;
    for (std::size_t i = 1; i < arguments.size(); i += 2)
        options.set.insert(options.set.end(), {arguments[i], arguments.at(i + 1)});
    const Scene scene = Scene::load(arguments.at(0), builtin_registry(), options);
    World world = scene.create_world();
    world.run_to(scene.last_tick());
    world.settle();
    Renderer renderer;
    // What the window takes with software OpenGL.
    renderer.set_quality(Quality::medium);
    renderer.draw(world);
    for (std::string line; std::getline(std::cin, line);) {
        std::array<double, 15> frames{};
        for (double& frame : frames) frame = renderer.draw_changes(world).milliseconds / 1000;
        std::ranges::sort(frames);
        std::cout << frames[frames.size() / 2] << '\n' << std::flush;
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
