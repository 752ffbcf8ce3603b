#pragma once

#include <meristem/limbs/stem.h>

namespace meristem {

/// A piece of root: a pale stem, which rules can tell from those of the shoot. Turn the first by 180 degrees.
class Root : public Stem {
public:
    static void describe(Kind<Root>& kind) { kind.set_default("colour", Colour{0.86, 0.76, 0.58}); }

    void draw(Sketch& sketch) const override {
        Stem::draw(sketch);
        sketch.notes().shaft = appearance::Notes::Shaft::root;
    }
};

}  // namespace meristem
