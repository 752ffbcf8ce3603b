#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/store/edits.h>

#include <fmt/format.h>

#include <tuple>
#include <utility>

namespace meristem::detail {
namespace {

void give_values(Edits& edits, const KindTable& kinds, KindId kind, const Shoot& shoot) {
    if (shoot.length) edits.give(core::length, *shoot.length);
    if (shoot.radius) edits.give(core::radius, *shoot.radius);
    if (shoot.angles) {
        edits.give(core::roll, shoot.angles->roll);
        edits.give(core::turn, shoot.angles->turn);
        edits.give(core::pitch, shoot.angles->pitch);
        edits.give(core::twist, shoot.angles->twist);
    }
    if (shoot.colour) {
        edits.give(core::colour[0], shoot.colour->red);
        edits.give(core::colour[1], shoot.colour->green);
        edits.give(core::colour[2], shoot.colour->blue);
    }
    for (const auto& [name, value] : shoot.attributes) edits.give(kinds.attribute(kind, name), value);
}

}  // namespace

Write& Edits::writes_to(AttributeId attribute) {
    if (index_of(attribute) >= writes.size()) writes.resize(index_of(attribute) + 1);
    return writes[attribute];
}

void Edits::write(AttributeId attribute, Slot slot, double value) {
    Write& queued = writes_to(attribute);
    queued.slots.push_back(slot);
    queued.values.push_back(value);
}

void Edits::let_anchor_keep(double share) {
    check_share(share, "a limb can be split at 0 to 1 of its length, not at {}");
    kept_shares.resize(births.size());
    kept_shares.back() = share;
}

// Births that are queued one at a time share an entry, for as long as each is given the attribute.
void Edits::give(AttributeId attribute, double value) {
    if (attribute < values.next_id() && !values[attribute].values.empty()) {
        GivenValues& last = given[values[attribute].last_entry];
        if (!last.is_shared && index_of(last.first) + last.count + 1 == births.size()) {
            ++last.count;
            return values[attribute].values.push_back(value);
        }
    }
    give_all(births.size() - 1, {attribute, value});
    given.back().is_shared = false;
}

void Edits::give_all(std::size_t first_birth, const AttributeValue& value) {
    if (first_birth == births.size()) return;
    if (value.attribute >= values.next_id()) values.resize(index_of(value.attribute) + 1);
    ValueList& list = values[value.attribute];
    list.last_entry = given.size();
    given.push_back({value.attribute, true, static_cast<BirthId>(first_birth), births.size() - first_birth,
                     list.values.size()});
    list.values.push_back(value.value);
}

void Edits::give_each(AttributeId attribute, std::span<const double> each) {
    if (each.empty()) return;
    give_all(births.size() - each.size(), {attribute, each.front()});
    given.back().is_shared = are_alike(each);
    std::vector<double>& list = values[attribute].values;
    if (!given.back().is_shared) list.insert(list.end(), each.begin() + 1, each.end());
}

BirthId Edits::add_shoot(const KindTable& kinds, Slot origin, const Shoot& shoot, bool insert) {
    const auto first = static_cast<BirthId>(births.size());
    std::vector<std::pair<const Shoot*, BirthId>> pending;
    const Shoot* next = &shoot;
    BirthId bearer = BirthId::none;
    while (true) {
        const KindId kind = kinds.kind(next->kind);
        Place place = next->lateral ? Place::lateral : Place::straight;
        if (insert && next == &shoot) place = Place::below;
        const BirthId birth = add_birth({.origin = origin, .bearer = bearer, .kind = kind, .place = place});
        give_values(*this, kinds, kind, *next);
        for (std::size_t i = next->sprouts.size(); i > 0; --i)
            pending.emplace_back(&next->sprouts[i - 1], birth);
        if (pending.empty()) return first;
        std::tie(next, bearer) = pending.back();
        pending.pop_back();
    }
}

void Edits::add_cut(Slot slot, double at) {
    check_kept_share(at);
    trims.push_back({slot, at});
}

BirthId Edits::add_split(Slot origin, double at) {
    const BirthId birth = add_birth({.origin = origin, .place = Place::above, .same_kind = true});
    let_anchor_keep(at);
    return birth;
}

void Edits::clear() {
    detachments.clear();
    trims.clear();
    cuts.clear();
    conversions.clear();
    for (Write& write : writes) {
        write.slots.clear();
        write.values.clear();
        write.runs.clear();
    }
    plant_writes.clear();
    births.clear();
    dissolutions.clear();
    for (const GivenValues& entry : given) values[entry.attribute].values.clear();
    given.clear();
    kept_shares.clear();
}

}  // namespace meristem::detail
