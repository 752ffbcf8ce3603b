#include <meristem/viewer/detail/plant_drawable.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace meristem::detail {
namespace {

constexpr double whole_change = 1e9;
constexpr double enough_change = 0.03 * whole_change;
// Instances that are made for pieces already there have nothing to blend from.
constexpr float no_stamp = -1;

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

}  // namespace

PlantDrawable::Entry& PlantDrawable::entry(Slot slot) {
    if (slot >= entries_.next_id()) grow_column(index_of(slot) + 1, entries_);
    return entries_[slot];
}

std::size_t PlantDrawable::apply(const PlantUpdate& update, float stamp) {
    const double area_before = area_;
    for (const Slot slot : update.removed) {
        resize(entry(slot), 0);
        entry(slot) = {};
    }
    // A newborn limb grows out of the place where its parent's tip was, so find those before any moves.
    for (const LimbAppearance& look : update.looks) {
        if (entry(look.slot).serial == look.serial) continue;
        const bool parent_shown =
            look.parent_serial != Serial{} && entry(look.parent_slot).serial == look.parent_serial;
        entry(look.slot).tip = parent_shown ? entry(look.parent_slot).tip : look.base;
        entry(look.slot).serial = look.serial;
    }
    if (pieces_.empty()) pieces_.reserve(update.pieces.size());
    std::size_t transforms = 0;
    std::span<const WorldPart> left = update.pieces;
    for (const LimbAppearance& look : update.looks) {
        Entry& limb = entry(look.slot);
        write(limb, left.first(look.piece_count), look.colour_only, stamp);
        left = left.subspan(look.piece_count);
        limb.parent = look.parent_slot;
        limb.base = look.base;
        limb.tip = look.tip;
        limb.value = look.value;
        if (!look.colour_only) ++transforms;
    }
    if (changed_area_ > 0)
        change_ += static_cast<std::uint64_t>(
            std::ceil(whole_change * std::fmin(changed_area_ / std::max(area_, area_before), 1)));
    changed_area_ = 0;
    foot_height_ = update.foot_height;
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

void PlantDrawable::write(Entry& limb, std::span<const WorldPart> pieces, bool colour_only, float stamp) {
    resize(limb, static_cast<std::uint32_t>(pieces.size()));
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const std::size_t index = limb.first + i;
        const WorldPart& piece = pieces[i];
        if (pieces_[index].form != piece.form) hide(index);
        const WorldPart before = std::exchange(pieces_[index], piece);
        changed_area_ += before.is_shown() ? difference(before, piece) * std::max(before.area(), piece.area())
                                           : piece.area();
        area_ += static_cast<double>(piece.area()) - before.area();
        piece_count_ += before.is_shown() ? 0U : 1U;
        for (const osg::BoundingSphere& end : piece.ends()) bounds_.expandBy(end);

        if (instances_.empty()) continue;
        Instances& instances = instances_[index_of(piece.form)];
        if (!before.is_shown()) {
            instance_of_[index] = instances.add(piece, limb.tip, stamp);
        } else if (colour_only) {
            instances.recolour(instance_of_[index], piece.colour, stamp);
        } else {
            instances.move(instance_of_[index], piece, stamp);
        }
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
        if (!instances_.empty()) instance_of_.resize(pieces_.size());
    }
    for (std::uint32_t i = 0; i < limb.count; ++i) {
        if (i >= count) {
            hide(limb.first + i);
            continue;
        }
        pieces_[first + i] = std::exchange(pieces_[limb.first + i], {});
        if (!instances_.empty()) instance_of_[first + i] = instance_of_[limb.first + i];
    }
    if (limb.count > 0) free_runs_[limb.count].push_back(limb.first);
    limb.first = first;
    limb.count = count;
}

void PlantDrawable::hide(std::size_t index) {
    const WorldPart piece = std::exchange(pieces_[index], {});
    if (!piece.is_shown()) return;
    if (!instances_.empty()) instances_[index_of(piece.form)].remove(instance_of_[index]);
    changed_area_ += piece.area();
    area_ -= piece.area();
    --piece_count_;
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

void PlantDrawable::set_detail(std::optional<Detail> detail) {
    if (!detail) {
        instances_.clear();
        instance_of_ = std::vector<InstanceId>();
        return;
    }
    for (Instances& instances : instances_) instances.set_detail(*detail);
    if (!instances_.empty()) return;
    for (const Form form : all_forms) instances_.emplace_back(form, *detail);
    instance_of_.resize(pieces_.size());
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
        if (pieces_[i].is_shown())
            instance_of_[i] =
                instances_[index_of(pieces_[i].form)].add(pieces_[i], pieces_[i].base, no_stamp);
    }
}

}  // namespace meristem::detail
