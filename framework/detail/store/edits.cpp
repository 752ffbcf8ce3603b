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

void Edits::expect_births(std::size_t count, std::size_t values_each) {
    const auto make_room = [](auto& queue, std::size_t more) {
        if (queue.size() + more > queue.capacity()) queue.reserve(2 * (queue.size() + more));
    };
    make_room(births, count);
    make_room(values, count * values_each);
}

BirthId Edits::add_birth(Birth birth) {
    check_share(birth.anchor_keeps, "a limb can be split at 0 to 1 of its length, not at {}");
    birth.first_value = birth.end_value = values.size();
    births.push_back(birth);
    return static_cast<BirthId>(births.size() - 1);
}

void Edits::give_all(std::size_t first_birth, const AttributeValue& value) {
    for (Birth& birth : std::span(births).subspan(first_birth)) {
        const std::vector<AttributeValue> earlier(given(birth).begin(), given(birth).end());
        birth.first_value = values.size();
        values.insert(values.end(), earlier.begin(), earlier.end());
        values.push_back(value);
        birth.end_value = values.size();
    }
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
    return add_birth({.origin = origin, .place = Place::above, .same_kind = true, .anchor_keeps = at});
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
        write.run_values.clear();
    }
    births.clear();
    dissolutions.clear();
    values.clear();
}

}  // namespace meristem::detail
