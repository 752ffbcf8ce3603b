#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/inspection.h>
#include <meristem/viewer/detail/colouring.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {

void prepare_colouring(World& world, const std::string& name) {
    if (name.empty() || name == what_changed) return;
    const std::vector<std::string> names = limb_value_names(world);
    if (!world.plants().empty() && std::ranges::find(names, name) == names.end()) {
        throw InvalidInput("cannot colour by it: " + unknown_name("attribute", name, names));
    }
    world.watch(name);
}

std::optional<double> colouring_value(const World& world, const Limb& limb, const std::string& name) {
    if (name == what_changed) {
        const auto changes = std::ranges::lower_bound(world.changes(), limb.plant().id(), {},
                                                      [](const PlantChanges& of) { return of.plant().id(); });
        const bool has_changed = changes != world.changes().end() && changes->lists(limb.id());
        return has_changed ? static_cast<double>(world.ticks()) : -1;
    }
    if (name == "age") return limb.age() - world.time();
    if (name == "level") return limb.level();
    if (name == "order") return limb.order();
    return limb.has(name) ? std::optional(limb.get(name)) : std::nullopt;
}

double colouring_offset(const World& world, const std::string& name) {
    return name == "age" ? world.time() : 0.0;
}

}  // namespace meristem::detail
