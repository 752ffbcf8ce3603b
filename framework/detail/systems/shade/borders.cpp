// How the shadow grid shares shade between the processes of a divided world. Each states the ground on which
// it needs to know the light, and gets the casters whose shadows can reach that: once in full, then their
// changes.

#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

// How far beyond its plot and its lit limbs a process knows the light, in voxels: new shoots steer by it
// there.
constexpr std::int32_t known_margin = 16;

struct BrickMessage {
    Voxel corner{};
    std::vector<Brick::Place> places{};
    std::vector<std::int32_t> opacities{};

    template <class Archive>
    void fields(Archive& archive) {
        archive(corner[0], corner[1], corner[2], places, opacities);
    }

    void add(Brick::Place place, std::int64_t opacity) {
        constexpr std::int64_t most = std::numeric_limits<std::int32_t>::max();
        while (opacity != 0) {
            places.push_back(place);
            opacity -= opacities.emplace_back(static_cast<std::int32_t>(std::clamp(opacity, -most, most)));
        }
    }
};

template <class Opacities>
BrickMessage message_of(const Voxel& corner, const Opacities& opacities) {
    BrickMessage message{corner};
    for (const auto& [place, opacity] : opacities) message.add(place, opacity);
    return message;
}

}  // namespace

void ShadowGrid::Window::include(const Voxel& voxel, std::int32_t margin) {
    low_x = std::min(low_x, (voxel[0] - margin) & -Brick::side);
    low_z = std::min(low_z, (voxel[2] - margin) & -Brick::side);
    high_x = std::max(high_x, (voxel[0] + margin) | (Brick::side - 1));
    high_z = std::max(high_z, (voxel[2] + margin) | (Brick::side - 1));
}

bool ShadowGrid::Window::meets(const Voxel& corner, std::int32_t side, std::int32_t margin) const {
    return corner[0] + side + margin > low_x && corner[0] - margin <= high_x &&
           corner[2] + side + margin > low_z && corner[2] - margin <= high_z;
}

void ShadowGrid::widen_window(const Voxel& voxel) {
    window_.include(voxel, known_margin);
    window_.has_casters = true;
}

void ShadowGrid::check_known(const Voxel& voxel) const {
    if (window_.meets(voxel, 1, -1) || std::ranges::none_of(windows_, &Window::has_casters)) return;
    throw InvalidInput(
        fmt::format("a limb steers by the light more than {} cells beyond its process's ground and lit "
                    "limbs, where that is not known; run this scene on one process",
                    known_margin));
}

std::map<Brick::Place, std::int64_t> ShadowGrid::own_opacities_in(const Brick& brick) const {
    std::map<Brick::Place, std::int64_t> opacities;
    for (const auto& [plant, slot] : brick.residents)
        opacities[plants_[plant].placements[slot].place] += plants_[plant].placements[slot].opacity;
    return opacities;
}

void ShadowGrid::cross_borders(WorldState& world) {
    const Collectives& collectives = world.collectives();
    if (const Plot& plot = world.division().plot(collectives.rank()); plot.low_x < plot.high_x) {
        window_.include(voxel_of({plot.low_x, 0, plot.low_z}), known_margin);
        window_.include(voxel_of({plot.high_x, 0, plot.high_z}), known_margin);
    }
    std::vector<Window> before = std::exchange(windows_, collectives.each(window_));
    before.resize(windows_.size());

    IdVector<Rank, std::vector<BrickMessage>> messages(collectives.size());
    messages.for_each_id([&](Rank rank) {
        const Window& window = windows_[index_of(rank)];
        const Window& earlier = before[index_of(rank)];
        const auto depth = static_cast<std::int32_t>(layers_.size());
        const auto is_within = [&](const Window& of, const Brick& brick) {
            return of.meets(brick.corner, Brick::side, depth);
        };
        if (rank == collectives.rank()) return;
        for (const Brick* brick : changed_) {
            if (!brick->changes.empty() && is_within(earlier, *brick))
                messages[rank].push_back(message_of(brick->corner, brick->changes));
        }
        if (window == earlier) return;
        for (const auto& [corner, brick] : bricks_) {
            if (brick.residents.empty() || is_within(earlier, brick) || !is_within(window, brick)) continue;
            messages[rank].push_back(message_of(corner, own_opacities_in(brick)));
        }
    });

    for (const BrickMessage& message : collectives.exchange(std::move(messages))) {
        if (message.places.empty()) continue;
        Brick& brick = touch(message.corner);
        if (!std::exchange(brick.is_changed, true)) changed_.push_back(&brick);
        for (std::size_t i = 0; i < message.places.size(); ++i)
            brick.changes.push_back({message.places[i], message.opacities[i]});
    }
}

}  // namespace meristem::detail
