#include <meristem/framework/archive.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/extrusion/recorder.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

constexpr std::size_t most_triangles = 20'000'000;

struct Lineage final : PlantData {
    void on_born(PlantView /*plant*/, Slot limb, Slot source) override { births.emplace_back(limb, source); }

    std::vector<std::pair<Slot, Slot>> births;
};

std::uint8_t colour_byte(double channel) {
    return static_cast<std::uint8_t>(std::lround(255 * std::fmin(std::fmax(channel, 0), 1)));
}

}  // namespace

void ExtrusionRecorder::restore(ExtrusionRecord record) {
    record_ = std::move(record);
    require_sound(record_.vertices.size() % 3 == 0);
    for (const Trail& trail : record_.trails)
        require_sound(std::ranges::all_of(
            trail.founders, [&](SegmentId founder) { return 2 * index_of(founder) <= trail.ends.size(); }));
}

Trail& ExtrusionRecorder::trail_of(const PlantState& plant) {
    record_.trails.resize(std::max(record_.trails.size(), index_of(plant.id()) + 1));
    Trail& trail = record_.trails[index_of(plant.id())];
    trail.founders.resize(std::max(trail.founders.size(), plant.tree().slot_count()));
    return trail;
}

void ExtrusionRecorder::follow(PlantState& plant) {
    std::vector<SegmentId>& founders = trail_of(plant).founders;
    for (const auto& [newborn, source] : std::exchange(PlantView(plant).data<Lineage>().births, {})) {
        // A plant that has died since has given up its slots.
        founders.resize(std::max(founders.size(), index_of(std::max(newborn, source)) + 1));
        founders[index_of(newborn)] = founders[index_of(source)];
    }
}

void ExtrusionRecorder::record(WorldState& world, std::span<PlantState* const> changed) {
    earlier_ = record_.vertices.size();
    for (PlantState* plant : changed) follow(*plant);
    if (world.clock().tick() % plan_->every == 0) take_section(world);
}

Vec3 ExtrusionRecorder::drift() const {
    if (plan_->path || record_.low.x > record_.high.x) return {};
    const Vec3 size = record_.high - record_.low;
    const double largest = std::max({size.x, size.y, size.z});
    const double thinnest = std::min({size.x, size.y, size.z}) + 1e-6 * largest;
    // Across the plane. The past of a figure on the ground rises from it.
    Vec3 axis{1, 0, 0};
    if (size.y <= thinnest) axis = {0, -1, 0};
    if (size.z <= thinnest) axis = {0, 0, 1};
    return axis * plan_->speed.value_or(largest / plan_->duration);
}

// The plane is carried along the curve, turning as little as keeps it across that.
void ExtrusionRecorder::move_along_path(WorldState& world) {
    const double moment = 1e-4 * world.settings().dt;
    const std::array times{time_, time_ + moment};
    const std::array<Slot, 2> lanes{};
    const LiveValues live{{}, times};
    Vec3 way;
    plan_->path->run({.clock = &world.clock(), .totals = {}}, {lanes, {}, std::span(&live, 1)},
                     world.workspace().registers, [&](const Program::Batch& at) {
                         centre_ = {at[0][0], at[1][0], at[2][0]};
                         way = Vec3{at[0][1], at[1][1], at[2][1]} - centre_;
                         scale_ = at[3][0];
                     });
    if (!(norm(way) > 0)) return;
    const Rotation heading_across = record_.frame * Rotation::from({.pitch = -90});
    const double sense = dot(heading_across.heading(), way) < 0 ? -1 : 1;
    record_.frame = heading_across.turned_towards(way * sense) * Rotation::from({.pitch = 90});
}

void ExtrusionRecorder::take_section(WorldState& world) {
    time_ = world.clock().time();
    centre_ = {};
    scale_ = 1;
    if (plan_->path) move_along_path(world);
    for (const auto& plant : world.plants()) {
        if (plant->tree().size() == 0) continue;
        follow(*plant);
        plant->settle(world.workspace().scratch);
        take_section(*plant, world.workspace().registers);
    }
}

SheetVertex ExtrusionRecorder::vertex_of(const Link& link, bool at_tip) const {
    Vec3 place = at_tip ? link.tip + link.tip_lift : link.base + link.base_lift;
    if (plan_->path) place = centre_ + record_.frame * place * scale_;
    const Colour& colour = at_tip ? link.tip_colour : link.base_colour;
    const SheetVertex vertex{static_cast<float>(place.x),    static_cast<float>(place.y),
                             static_cast<float>(place.z),    static_cast<float>(time_),
                             static_cast<float>(link.value), colour_byte(colour.red),
                             colour_byte(colour.green),      colour_byte(colour.blue)};
    if (!std::isfinite(vertex.x + vertex.y + vertex.z))
        throw GrowthError(
            plan_->where,
            fmt::format("at time {}, the extrusion's path, scale or height is not a finite number", time_));
    return vertex;
}

// With vertices B1 to Bn and c = ceil(n / 2), the old segment's base takes the links up to Bc, and its tip
// the others.
void ExtrusionRecorder::join(const SheetVertex* before, std::span<const Link* const> successor) {
    std::vector<const Link*> chain;
    std::ranges::copy_if(successor, std::back_inserter(chain),
                         [](const Link* link) { return link->role != Link::Role::marker; });
    const std::size_t before_middle = chain.size() / 2;
    const auto add = [this](std::initializer_list<SheetVertex> corners) {
        record_.vertices.insert(record_.vertices.end(), corners);
    };
    const auto add_links = [&](const SheetVertex& from, std::span<const Link* const> links) {
        for (const Link* link : links) {
            if (link->role == Link::Role::segment)
                add({from, vertex_of(*link, false), vertex_of(*link, true)});
        }
    };
    add_links(before[0], std::span(chain).first(before_middle));
    SheetVertex middle = vertex_of(chain.empty() ? *successor.front() : *chain[before_middle], false);
    if (chain.empty() || chain[before_middle]->role != Link::Role::segment)
        std::tie(middle.red, middle.green, middle.blue, middle.value) =
            std::tie(before->red, before->green, before->blue, before->value);
    add({before[0], middle, before[1]});
    add_links(before[1], std::span(chain).subspan(before_middle));
}

void ExtrusionRecorder::take_section(const PlantState& plant, Registers& registers) {
    Trail& trail = trail_of(plant);
    const std::vector<Link> links = section_of(plant, *plan_, registers);
    const auto founder_of = [&](const Link* link) { return trail.founders[index_of(link->slot)]; };
    std::vector<const Link*> heirs;
    for (const Link& link : links) {
        if (founder_of(&link) != SegmentId::none) heirs.push_back(&link);
    }
    std::ranges::stable_sort(heirs, {}, founder_of);
    for (auto first = heirs.begin(); first != heirs.end();) {
        const auto end = std::find_if(
            first, heirs.end(), [&](const Link* link) { return founder_of(link) != founder_of(*first); });
        join(&trail.ends[2 * (index_of(founder_of(*first)) - 1)], {first, end});
        first = end;
    }
    if (record_.vertices.size() / 3 > most_triangles)
        throw GrowthError(
            plan_->where,
            fmt::format(
                "the extrusion has more than {} triangles; record fewer ticks, with extrude: {{every: 10}}",
                most_triangles));

    trail.ends.clear();
    std::ranges::fill(trail.founders, SegmentId::none);
    for (const Link& link : links) {
        if (link.role != Link::Role::segment) continue;
        trail.ends.insert(trail.ends.end(), {vertex_of(link, false), vertex_of(link, true)});
        trail.founders[index_of(link.slot)] = static_cast<SegmentId>(trail.ends.size() / 2);
        for (const Vec3& end : {link.base, link.tip}) {
            record_.low = {std::min(record_.low.x, end.x), std::min(record_.low.y, end.y),
                           std::min(record_.low.z, end.z)};
            record_.high = {std::max(record_.high.x, end.x), std::max(record_.high.y, end.y),
                            std::max(record_.high.z, end.z)};
        }
        record_.least_value = std::min(record_.least_value, link.value);
        record_.most_value = std::max(record_.most_value, link.value);
    }
}

}  // namespace meristem::detail
