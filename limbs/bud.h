#pragma once

#include <meristem/framework/limb.h>

namespace meristem {

/// A shoot in waiting. It has no length, and is drawn to the size of its radius.
class Bud : public Limb {
public:
    bool dormant = true;

    static void describe(Kind<Bud>& kind);

    void draw(Sketch& sketch) const override;
};

}  // namespace meristem
