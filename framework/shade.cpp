#include <meristem/framework/detail/engine/rule_draft.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>
#include <meristem/framework/shade.h>

namespace meristem {

void rely_on_shade(RuleBuilder& builder) {
    builder.draft().entry().needs_shade = true;
}

Vec3 brighter_side(PlantView plant, const Vec3& point) {
    return plant.find_system<detail::ShadowGrid>()->brighter_side(point);
}

}  // namespace meristem
