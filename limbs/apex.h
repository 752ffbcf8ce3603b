#pragma once

#include <meristem/framework/limb.h>

namespace meristem {

/// The growing tip of a shoot. It has no length unless a scene gives it one.
class Apex : public Limb {
public:
    static void describe(Kind<Apex>& kind);

    void draw(Sketch& sketch) const override;
};

}  // namespace meristem
