#include <meristem/framework/detail/base/world_parts.h>
#include <meristem/rules/productions/detail/module_limb.h>
#include <meristem/rules/productions/detail/rewriter.h>
#include <meristem/rules/productions/detail/turtle.h>

namespace meristem::detail::productions {
namespace {

// Runs the turtle over one limb again, this time with something to draw on.
class Redrawing {
public:
    Redrawing(const LivingWord& word, Slot slot)
        : word_(word),
          rewriter_(word),
          slot_(slot),
          frame_(pose_after(word.plant(), word.tree().parent(slot))) {}

    void draw(DrawTarget& target) {
        Sketch* const sketch = std::exchange(target.sketch, nullptr);
        if (word_.entry(slot_).closes_polygon) {
            const std::vector<Slot> earlier = since_opening();
            std::for_each(earlier.rbegin(), earlier.rend(), [&](Slot slot) { run(slot, target); });
        }
        target.sketch = sketch;
        run(slot_, target);
    }

private:
    [[nodiscard]] bool read(Slot slot) {
        if (word_.symbol(slot) <= symbols::open ||
            pen_after(word_, word_.tree().parent(slot))[PenField::skipped] > 0)
            return false;
        rewriter_.image_of(slot, image_);
        return true;
    }

    // Backwards from the limb, to the one that opens the outermost polygon that it closes.
    [[nodiscard]] std::vector<Slot> since_opening() {
        std::vector<Slot> limbs;
        int unopened = 0;
        for (Slot slot = slot_; slot != ground && (slot == slot_ || unopened > 0);
             slot = word_.previous(slot)) {
            if (slot != slot_) limbs.push_back(slot);
            for (std::size_t i = read(slot) ? image_.size() : 0; i-- > 0;) {
                if (!image_.values(i).empty() && image_.values(i)[0] != 0) continue;
                const Command command = word_.grammar().symbols[image_.symbol(i)].command;
                if (command == Command::close_polygon) ++unopened;
                if (command == Command::open_polygon && unopened > 0) --unopened;
            }
        }
        return unopened > 0 ? std::vector<Slot>{} : limbs;
    }

    void run(Slot slot, DrawTarget& target) {
        if (!read(slot)) return;
        const Slot parent = word_.tree().parent(slot);
        Turtle turtle(word_.grammar(), pen_after(word_, parent), frame_, &target);
        if (slot != slot_) {
            const Pose start = pose_after(word_.plant(), parent);
            turtle.pose = {frame_.orientation.inverse() * (start.tip - frame_.tip),
                           frame_.orientation.inverse() * start.orientation};
        }
        turtle.obey(image_);
    }

    const LivingWord& word_;
    Rewriter rewriter_;
    Slot slot_;
    Pose frame_;
    Word image_;
};

}  // namespace

void ModuleLimb::describe(Kind<ModuleLimb>& kind) {
    kind.set_default("length", 0.0);
    kind.set_default("colour", Colour{0.24, 0.36, 0.13});
}

void ModuleLimb::draw(Sketch& sketch) const {
    const PlantState& state = PlantState::of(plant());
    const Slot slot = id().slot;
    if (grammar_of(state.species()) == nullptr) return Limb::draw(sketch);
    const LivingWord word(state);
    const Placement placement = state.placement(slot);
    if (!word.entry(slot).is_figure && (placement.length == 0 || placement.offset == Vec3{})) {
        const double pixels = word.grammar().turtle.in_pixels && placement.length > 0
                                  ? pen_after(word, slot)[PenField::width]
                                  : 0;
        sketch.add({.length = placement.length,
                    .radius = radius(),
                    .colour = colour(),
                    .surface = {.least_pixels = pixels}});
        return draw_foliage(sketch);
    }
    Sketch drawn;
    DrawTarget target{&drawn, radius(), colour()};
    Redrawing(word, slot).draw(target);
    // A stub is its first line, cut short.
    const double given = state.column(word.grammar().turtle.given_length)[slot];
    const Rotation back = word.entry(slot).may_turn ? Rotation::from(placement.angles).inverse() : Rotation{};
    for (Part part : drawn.parts()) {
        if (placement.length < given && distance(part.base, {}) >= placement.length) continue;
        if (placement.length < given && part.form == Form::tube)
            part.length = std::min(part.length, placement.length - norm(part.base));
        sketch.add(placed(part, {}, back));
    }
    draw_foliage(sketch);
}

}  // namespace meristem::detail::productions
