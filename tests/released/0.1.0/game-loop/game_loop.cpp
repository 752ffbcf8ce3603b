// A game's loop, with no graphics library: it ticks a world, and keeps its own objects in step from the
// change set.

#include <meristem/framework/scene.h>
#include <meristem/rules/builtins.h>

#include <iostream>
#include <map>

using namespace meristem;

namespace {

// Stands for whatever your engine draws a limb with.
struct GameObject {
    Vec3 base;
    Vec3 tip;
    double radius = 0.0;

    friend bool operator==(const GameObject&, const GameObject&) = default;
};

GameObject object_for(const Limb& limb) {
    return {limb.base(), limb.tip(), limb.radius()};
}

void follow(const World& world, std::map<LimbId, GameObject>& objects) {
    for (const PlantChanges& changes : world.changes()) {
        for (const LimbId id : changes.removed()) objects.erase(id);
        for (const auto& ids : {changes.born(), changes.moved(), changes.reshaped()}) {
            for (const LimbId id : ids) objects[id] = object_for(*world.find(id));
        }
    }
}

}  // namespace

int main() try {
    const Scene scene = Scene::load("apple", builtin_registry());
    World world = scene.create_world();
    std::map<LimbId, GameObject> objects;
    follow(world, objects);

    for (int frame = 1; frame <= 16; ++frame) {
        if (frame == 5) world.add_plant(scene.species("apple"), {6, 0, 0});
        if (frame == 12) {
            Plant& tree = world.plant(PlantId{0});
            const Limb* fork = tree.root();
            while (fork->laterals().empty()) fork = fork->next();
            std::cout << "cut off " << tree.cut(fork->laterals()[0].id()).limbs << " limbs\n";
        }
        world.tick();
        follow(world, objects);
    }

    std::size_t in_step = 0;
    for (const auto& [id, object] : objects) in_step += object == object_for(*world.find(id)) ? 1U : 0U;
    std::cout << world.plants().size() << " trees, " << world.limb_count() << " limbs, " << in_step
              << " objects in step\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
