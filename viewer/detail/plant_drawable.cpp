#include <meristem/viewer/detail/plant_drawable.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace meristem::detail {
namespace {

constexpr double whole_change = 1e9;
constexpr double enough_change = 0.03 * whole_change;

// From 0 for the same look to 1 for another.
double difference(const WorldPart& before, const WorldPart& after) {
    const double shift =
        ((before.base - after.base).length() + (before.tip() - after.tip()).length()) / after.length;
    const double reshaped =
        std::abs(before.shape.x() / after.shape.x() - 1) + std::abs(before.shape.y() - after.shape.y()) +
        std::abs(before.shape.z() - after.shape.z()) + (before.outline - after.outline).length() +
        (before.surface - after.surface).length();
    const double turned = 1 - std::abs(before.orientation * after.orientation);
    const double recoloured = after.colour.y() == WorldPart::by_value
                                  ? (before.colour == after.colour ? 0.0F : 1.0F)
                                  : 3 * (before.colour - after.colour).length();
    return std::fmin(shift + reshaped + turned + recoloured, 1);
}

void sort_out(std::vector<Slot>& slots) {
    std::ranges::sort(slots);
    slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
}

}  // namespace

PlantDrawable::Entry& PlantDrawable::entry(Slot slot) {
    if (slot >= entries_.next_id()) grow_column(index_of(slot) + 1, entries_);
    return entries_[slot];
}

// Children that outlive their parent go to the nearest limb below that is left.
void PlantDrawable::remove(std::span<const Slot> slots, std::vector<Slot>& bearers) {
    std::vector<Slot> gone;
    for (const Slot slot : slots) {
        if (entry(slot).serial == Serial{}) continue;
        take_look({.slot = slot});
        resize(entry(slot), 0);
        unlink(entries_, gone.emplace_back(slot));
        entry(slot).serial = {};
    }
    for (const Slot slot : gone) {
        Slot bearer = entries_[slot].parent;
        bearers.push_back(bearer);
        if (entries_[slot].first_child == Slot{}) continue;
        for (std::size_t steps = 0;
             steps < gone.size() && bearer != Slot{} && entries_[bearer].serial == Serial{}; ++steps)
            bearer = entries_[bearer].parent;
        while (entries_[slot].first_child != Slot{})
            adopt(entries_[slot].first_child, entries_[bearer].serial == Serial{} ? Slot{} : bearer, bearers);
    }
    for (const Slot slot : gone) entries_[slot] = {};
}

void PlantDrawable::adopt(Slot slot, Slot parent, std::vector<Slot>& bearers) {
    bearers.insert(bearers.end(), {slot, entries_[slot].parent, parent});
    unlink(entries_, slot);
    link(entries_, slot, parent);
}

void PlantDrawable::take_look(const LimbAppearance& look) {
    using Shaft = appearance::Notes::Shaft;
    Entry& limb = entries_[look.slot];
    tally_.woody_limbs += (look.shaft == Shaft::wood ? 1 : 0) - (limb.shaft == Shaft::wood ? 1 : 0);
    tally_.roots += (look.shaft == Shaft::root ? 1 : 0) - (limb.shaft == Shaft::root ? 1 : 0);
    limb.base = look.base;
    limb.tip = look.tip;
    limb.value = look.value;
    limb.shaft = look.shaft;
    limb.curves = look.curves;
    limb.is_cut = look.is_cut;
    if (look.flare == 0 && look.slot != flared_) return;
    flare_ = look.flare;
    flared_ = look.slot;
}

std::vector<MaterialId> PlantDrawable::take_materials(std::span<const Material> materials) {
    std::vector<MaterialId> ids;
    for (const Material& material : materials) ids.push_back(place_of(material, materials_));
    while (dresses_.size() < materials_.size()) dresses_.emplace_back(materials_[dresses_.size()]);
    return ids;
}

// A newborn limb grows out of the place where its parent's tip was, so find those before any moves.
std::vector<osg::Vec3> PlantDrawable::link_up(const PlantUpdate& update, std::vector<Slot>& bearers) {
    std::vector<osg::Vec3> origins;
    for (const LimbAppearance& look : update.looks) {
        entry(std::max(look.slot, look.parent_slot));
        Entry& limb = entries_[look.slot];
        if (limb.serial == Serial{}) link(entries_, look.slot, look.parent_slot);
        if (limb.parent != look.parent_slot) adopt(look.slot, look.parent_slot, bearers);
        if (std::exchange(limb.serial, look.serial) != look.serial) {
            const Entry& parent = entries_[look.parent_slot];
            limb.tip = look.parent_serial != Serial{} && parent.serial == look.parent_serial ? parent.tip
                                                                                             : look.base;
        }
        origins.push_back(limb.tip);
    }
    for (const auto& [child, parent] : update.adoptions) {
        if (entry(child.slot).serial == child.serial) adopt(child.slot, parent, bearers);
    }
    return origins;
}

std::size_t PlantDrawable::apply(const PlantUpdate& update, float stamp) {
    const double area_before = area_;
    foot_ = update.foot;
    std::vector<Slot> bearers;
    remove(update.removed, bearers);
    const std::vector<osg::Vec3> origins = link_up(update, bearers);
    if (pieces_.empty()) pieces_.reserve(update.pieces.size());
    const std::vector<MaterialId> materials = take_materials(update.materials);
    std::size_t transforms = 0;
    std::span<const WorldPart> left = update.pieces;
    for (const LimbAppearance& look : update.looks) {
        Entry& limb = entries_[look.slot];
        if (look.shaft != appearance::Notes::Shaft::none || limb.shaft != look.shaft)
            bearers.insert(bearers.end(), {look.slot, look.parent_slot});
        write(limb, left.first(look.piece_count), materials);
        left = left.subspan(look.piece_count);
        take_look(look);
        if (!look.colour_only) ++transforms;
    }
    sort_out(bearers);
    for (const Slot slot : bearers) entries_[slot].heir = axes().choose_heir(slot);
    if (geometry_.share() != Solid::none) update_geometry(update, origins, bearers, stamp);

    if (changed_area_ > 0)
        change_ += static_cast<std::uint64_t>(
            std::ceil(whole_change * std::fmin(changed_area_ / std::max(area_, area_before), 1)));
    changed_area_ = 0;
    known_range_.reset();
    is_fitted_ = is_fitted_ && transforms == 0 && update.removed.empty();
    if (has_changed_enough_since(fitted_)) fit_bounds();
    if (piece_count_ == 0 &&
        std::ranges::all_of(entries_, [](const Entry& limb) { return limb.serial == Serial{}; })) {
        const std::uint64_t change = change_;
        *this = {};
        change_ = change;
    }
    return transforms;
}

void PlantDrawable::count(const WorldPart& piece, std::ptrdiff_t sign) {
    if (!piece.is_shown()) return;
    area_ += static_cast<double>(sign) * piece.area();
    piece_count_ += static_cast<std::size_t>(sign);
    if (piece.is_stout()) tally_.stout_pieces += sign;
    if (piece.form == Form::blade) tally_.blades += sign;
}

void PlantDrawable::write(Entry& limb, std::span<const WorldPart> pieces,
                          std::span<const MaterialId> materials) {
    resize(limb, static_cast<std::uint32_t>(pieces.size()));
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const std::size_t index = limb.first + i;
        if (pieces_[index].form != pieces[i].form) hide(index);
        WorldPart& piece = pieces_[index];
        const WorldPart before = std::exchange(piece, pieces[i]);
        piece.material = materials[index_of(piece.material)];
        changed_area_ += before.is_shown() ? difference(before, piece) * std::max(before.area(), piece.area())
                                           : piece.area();
        count(before, -1);
        count(piece, 1);
        for (const osg::BoundingSphere& end : piece.ends()) bounds_.expandBy(end);
    }
}

// What a shaft bears is moved onto its curve.
template <class Visit>
void PlantDrawable::for_each_drawn(Slot slot, Visit visit) const {
    const Entry& limb = entries_[slot];
    std::optional<DrawnPart> shaft;
    for (std::uint32_t index = limb.first; index < limb.first + limb.count; ++index) {
        DrawnPart drawn{pieces_[index]};
        if (index == limb.first && limb.shaft != appearance::Notes::Shaft::none) {
            drawn = shaft.emplace(axes().shaft(slot));
        } else if (const float along = drawn.piece.borne_at; shaft && along >= 0) {
            drawn.piece.base += shaft->centre(along) - limb.base - (limb.tip - limb.base) * along;
        }
        visit(index, drawn);
    }
}

void PlantDrawable::update_geometry(const PlantUpdate& update, std::span<const osg::Vec3> origins,
                                    std::span<const Slot> bearers, float stamp) {
    std::vector<Slot> written;
    for (std::size_t i = 0; i < update.looks.size(); ++i) {
        for_each_drawn(written.emplace_back(update.looks[i].slot),
                       [&](std::uint32_t index, const DrawnPart& part) {
                           geometry_.show(index, part, origins[i], stamp);
                       });
    }
    std::vector<Slot> neighbours;
    for (const Slot slot : bearers) axes().add_neighbours(slot, neighbours);
    sort_out(written);
    sort_out(neighbours);
    for (const Slot slot : neighbours) {
        if (std::ranges::binary_search(written, slot)) continue;
        for_each_drawn(slot, [&](std::uint32_t index, const DrawnPart& part) {
            geometry_.show(index, part, std::nullopt, stamp);
        });
    }
}

// The pieces that the limb keeps move to a run of the new length.
void PlantDrawable::resize(Entry& limb, std::uint32_t count) {
    if (count == limb.count) return;
    auto first = static_cast<std::uint32_t>(pieces_.size());
    if (std::vector<std::uint32_t>& runs = free_runs_[count]; !runs.empty()) {
        first = runs.back();
        runs.pop_back();
    } else {
        grow_column(first + count, pieces_);
    }
    for (std::uint32_t i = 0; i < limb.count; ++i) {
        if (i >= count) {
            hide(limb.first + i);
            continue;
        }
        pieces_[first + i] = std::exchange(pieces_[limb.first + i], {});
        geometry_.renumber(limb.first + i, first + i);
    }
    if (limb.count > 0) free_runs_[limb.count].push_back(limb.first);
    limb.first = first;
    limb.count = count;
}

void PlantDrawable::hide(std::size_t index) {
    const WorldPart piece = std::exchange(pieces_[index], {});
    if (!piece.is_shown()) return;
    geometry_.hide(index);
    changed_area_ += piece.area();
    count(piece, -1);
}

bool PlantDrawable::has_needles() const {
    return std::ranges::any_of(materials_, [](const Material& material) {
        const auto* foliage = std::get_if<shading::Foliage>(&material);
        return foliage != nullptr && foliage->kind == shading::Foliage::Kind::needles;
    });
}

float PlantDrawable::trunk_radius() const {
    float radius = 0;
    for (Slot slot = entries_.empty() ? Slot{} : entries_.front().first_child; slot != Slot{};
         slot = entries_[slot].next_sibling) {
        if (entries_[slot].shaft != appearance::Notes::Shaft::none)
            radius = std::max(radius, pieces_[entries_[slot].first].shape.x());
    }
    return radius;
}

double PlantDrawable::piece_size() const {
    return piece_count_ == 0 ? 0 : std::sqrt(std::fmax(area_, 0) / static_cast<double>(piece_count_));
}

std::optional<osg::Vec2> PlantDrawable::value_range() const {
    if (known_range_) return *known_range_;
    std::optional<osg::Vec2> range;
    for (const Entry& limb : entries_) {
        if (limb.value) range = widened(range, {*limb.value, *limb.value});
    }
    return known_range_.emplace(range);
}

void PlantDrawable::fit_bounds() {
    fitted_ = mark();
    if (std::exchange(is_fitted_, true)) return;
    bounds_.init();
    for (const WorldPart& piece : pieces_) {
        if (!piece.is_shown()) continue;
        for (const osg::BoundingSphere& end : piece.ends()) bounds_.expandBy(end);
    }
}

bool PlantDrawable::has_changed_enough_since(Mark mark) const {
    return static_cast<double>(change_ - static_cast<std::uint64_t>(mark)) >= enough_change;
}

void PlantDrawable::set_solid(Solid share) {
    if (share == geometry_.share()) return;
    geometry_ = {share, {}};
    if (share == Solid::none) return;
    std::vector<PlantGeometry::Numbered> parts;
    entries_.for_each_id([&](Slot slot) {
        if (std::ranges::none_of(pieces_of(entries_[slot]),
                                 [&](const WorldPart& piece) { return geometry_.takes(piece); }))
            return;
        for_each_drawn(slot, [&](std::uint32_t index, const DrawnPart& part) {
            if (geometry_.takes(part.piece)) parts.emplace_back(index, part);
        });
    });
    geometry_ = {share, parts};
}

}  // namespace meristem::detail
