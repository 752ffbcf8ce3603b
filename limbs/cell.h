#pragma once

#include <meristem/framework/limb.h>

namespace meristem {

/// One cell of a filament, drawn as a bead that presses against its neighbours.
class Cell : public Limb {
public:
    static void describe(Kind<Cell>& kind);

    void draw(Sketch& sketch) const override;
};

}  // namespace meristem
