#pragma once

#include <meristem/framework/limb.h>

namespace meristem::detail::productions {

/// A module of an L-system, which looks as the turtle draws it.
class ModuleLimb final : public Limb {
public:
    static constexpr const char* kind_name = "module";

    static void describe(Kind<ModuleLimb>& kind);
    void draw(Sketch& sketch) const override;
};

}  // namespace meristem::detail::productions
