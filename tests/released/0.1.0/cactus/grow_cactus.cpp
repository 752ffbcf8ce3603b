// Grows a scene that names our classes, and exports it.

#include <meristem/framework/exports.h>
#include <meristem/framework/output_file.h>
#include <meristem/rules/builtins.h>

#include "cactus.h"

#include <iostream>

using namespace meristem;

int main(int count, char** arguments) try {
    if (count != 3) throw std::runtime_error("usage: grow_cactus SCENE OUT.glb");
    Registry registry = builtin_registry();
    register_cactus(registry);

    const Scene scene = Scene::load(arguments[1], registry);
    World world = scene.create_world();
    world.run_to(scene.last_tick());
    write_file(arguments[2], [&](std::ostream& out) { write_glb(world, Provenance::of(scene, world), out); });
    std::cout << world.limb_count() << " limbs, hash " << std::hex << world.hash() << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
