#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/limb.h>

#include <algorithm>

namespace meristem {
namespace {

detail::PlantStore& limb_store(detail::Relatives* plant) {
    return static_cast<detail::PlantStore&>(*plant);
}

Colour read_colour(const detail::PlantStore& plant, Slot slot, const ColourIds& ids) {
    return {plant.column(ids[0])[slot], plant.column(ids[1])[slot], plant.column(ids[2])[slot]};
}

void write_colour(detail::PlantStore& plant, Slot slot, const ColourIds& ids, const Colour& colour) {
    plant.set(ids[0], slot, colour.red);
    plant.set(ids[1], slot, colour.green);
    plant.set(ids[2], slot, colour.blue);
}

LimbList children_except(const detail::PlantStore& plant, Slot parent, Slot left_out) {
    std::vector<Slot> slots;
    plant.tree().append_children(parent, slots);
    std::erase(slots, left_out);
    return plant.list(slots);
}

}  // namespace

// The order is that of `core`.
void Limb::describe(Kind<Limb>& kind) {
    const auto size = [](const char* unit, const char* meaning) {
        return AttributeInfo{.unit = unit, .meaning = meaning, .is_size = true};
    };
    const auto angle = [](const char* meaning) {
        return AttributeInfo{.unit = "degrees", .meaning = meaning, .affects = Affects::nothing};
    };
    kind.attribute("length", 1.0, size("length", "From base to tip"));
    kind.attribute("radius", 0.05, size("length", "At the base"));
    kind.attribute("roll", 0.0, angle("To the left, about the parent's heading"));
    kind.attribute("turn", 0.0, angle("To the left, after the roll"));
    kind.attribute("pitch", 0.0, angle("Down, after the turn"));
    kind.attribute("twist", 0.0, angle("To the left, about its own heading"));
    kind.colour_attribute("colour", colours::bark, "The limb's colour");
    kind.attribute("leaves", 0.0, size("count", "Leaves drawn along the limb"));
    kind.attribute("leaf_size", 0.4, size("length", "The length of each of those leaves"));
    kind.colour_attribute("leaf_colour", colours::foliage, "The colour of those leaves");
    kind.attribute(
        "wounds", 0.0,
        {.unit = "count", .meaning = "Cuts through the limb or at its tip", .affects = Affects::nothing});
}

LimbId Limb::id() const {
    return limb_store(owner()).id_of(slot_);
}

const Plant& Limb::plant() const {
    return detail::PlantState::of(limb_store(owner())).facade();
}

const std::string& Limb::kind() const {
    return limb_store(owner()).kinds()[limb_store(owner()).kind(slot_)].name;
}

bool Limb::is(std::string_view kind) const {
    const auto base = limb_store(owner()).kinds().find_kind(kind);
    return base && limb_store(owner()).kinds().extends(limb_store(owner()).kind(slot_), *base);
}

double Limb::age() const {
    return limb_store(owner()).clock().since(limb_store(owner()).birth_tick(slot_));
}

int Limb::level() const {
    limb_store(owner()).update_ranks();
    return static_cast<int>(limb_store(owner()).tree().level(slot_));
}

int Limb::order() const {
    limb_store(owner()).update_ranks();
    return static_cast<int>(limb_store(owner()).tree().order(slot_));
}

bool Limb::is_lateral() const {
    return limb_store(owner()).tree().lateral(slot_);
}

std::size_t Limb::child_count() const {
    return limb_store(owner()).tree().child_count(slot_);
}

LimbList Limb::children() const {
    return children_except(limb_store(owner()), slot_, ground);
}

LimbList Limb::laterals() const {
    return children_except(limb_store(owner()), slot_, limb_store(owner()).tree().next(slot_));
}

LimbList Limb::siblings() const {
    return children_except(limb_store(owner()), limb_store(owner()).tree().parent(slot_), slot_);
}

LimbList Limb::ancestors() const {
    std::vector<const Limb*> limbs;
    for (const Limb* limb = parent(); limb != nullptr; limb = limb->parent()) limbs.push_back(limb);
    return LimbList(std::move(limbs));
}

LimbList Limb::subtree() const {
    std::vector<Slot> slots;
    limb_store(owner()).tree().append_subtree(slot_, slots);
    return limb_store(owner()).list(slots);
}

Vec3 Limb::base() const {
    return limb_store(owner()).poses().tip(limb_store(owner()).tree().parent(slot_));
}

Vec3 Limb::tip() const {
    return limb_store(owner()).poses().tip(slot_);
}

Vec3 Limb::heading() const {
    return orientation().heading();
}

Rotation Limb::orientation() const {
    return limb_store(owner()).poses().orientation(slot_);
}

double Limb::length() const {
    return limb_store(owner()).column(core::length)[slot_];
}

double Limb::radius() const {
    return limb_store(owner()).column(core::radius)[slot_];
}

Angles Limb::angles() const {
    return limb_store(owner()).angles(slot_);
}

// Flattened, since rules call these four for every limb, and a call costs as much as the work.
[[gnu::flatten]] void Limb::set_length(double length) {
    limb_store(owner()).set(core::length, slot_, length);
}

[[gnu::flatten]] void Limb::set_radius(double radius) {
    limb_store(owner()).set(core::radius, slot_, radius);
}

void Limb::set_angles(const Angles& angles) {
    limb_store(owner()).set(core::roll, slot_, angles.roll);
    limb_store(owner()).set(core::turn, slot_, angles.turn);
    limb_store(owner()).set(core::pitch, slot_, angles.pitch);
    limb_store(owner()).set(core::twist, slot_, angles.twist);
}

[[gnu::flatten]] void Limb::scale_length(double factor) {
    set_length(length() * factor);
}

[[gnu::flatten]] void Limb::scale_radius(double factor) {
    set_radius(radius() * factor);
}

void Limb::scale(double factor) {
    scale_length(factor);
    scale_radius(factor);
}

Colour Limb::colour() const {
    return read_colour(limb_store(owner()), slot_, core::colour);
}

void Limb::set_colour(const Colour& colour) {
    write_colour(limb_store(owner()), slot_, core::colour, colour);
}

void Limb::blend_colour(const Colour& target, double amount) {
    set_colour(mix(colour(), target, amount));
}

bool Limb::has_leaves() const {
    return leaf_count() > 0;
}

int Limb::leaf_count() const {
    return static_cast<int>(std::min(limb_store(owner()).column(core::leaves)[slot_], 1e9));
}

double Limb::leaf_size() const {
    return limb_store(owner()).column(core::leaf_size)[slot_];
}

Colour Limb::leaf_colour() const {
    return read_colour(limb_store(owner()), slot_, core::leaf_colour);
}

void Limb::add_leaves(int count) {
    limb_store(owner()).set(core::leaves, slot_, limb_store(owner()).column(core::leaves)[slot_] + count);
}

void Limb::drop_leaves() {
    limb_store(owner()).set(core::leaves, slot_, 0.0);
}

void Limb::set_leaf_size(double size) {
    limb_store(owner()).set(core::leaf_size, slot_, size);
}

void Limb::scale_leaves(double factor) {
    set_leaf_size(leaf_size() * factor);
}

void Limb::set_leaf_colour(const Colour& colour) {
    write_colour(limb_store(owner()), slot_, core::leaf_colour, colour);
}

bool Limb::has(std::string_view attribute) const {
    return limb_store(owner()).kinds().find_attribute(limb_store(owner()).kind(slot_), attribute).has_value();
}

double Limb::get(std::string_view attribute) const {
    return limb_store(owner()).get(
        limb_store(owner()).kinds().attribute(limb_store(owner()).kind(slot_), attribute), slot_);
}

void Limb::set(std::string_view attribute, double value) {
    limb_store(owner()).set(limb_store(owner()).kinds().attribute(limb_store(owner()).kind(slot_), attribute),
                            slot_, value);
}

}  // namespace meristem
