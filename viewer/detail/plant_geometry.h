#pragma once

#include <meristem/viewer/detail/instances.h>

#include <span>

namespace meristem::detail {

/// How much of a figure is drawn as geometry.
enum class Solid : std::uint8_t { none, stout_wood, all };

/// A figure's pieces as instances, by their places in its list of pieces.
class PlantGeometry {
public:
    using Numbered = std::pair<std::uint32_t, DrawnPart>;

    PlantGeometry() = default;
    /// Puts pieces that lie together into one chunk, so that chunks can be culled.
    PlantGeometry(Solid share, const std::vector<Numbered>& parts);

    [[nodiscard]] Solid share() const { return share_; }
    [[nodiscard]] bool takes(const WorldPart& piece) const {
        return share_ == Solid::all || (share_ == Solid::stout_wood && piece.is_stout());
    }
    [[nodiscard]] std::span<Instances> batches() { return batches_; }
    [[nodiscard]] std::span<const Instances> batches() const { return batches_; }

    /// A piece that is new grows from nothing at `origin`.
    void show(std::size_t piece, const DrawnPart& part, const std::optional<osg::Vec3>& origin, float stamp);
    void hide(std::size_t piece);
    void renumber(std::size_t piece, std::size_t number);

private:
    struct Place {
        std::uint32_t batch = 0;
        InstanceId id{};
    };

    std::optional<Place>& place_of(std::size_t piece);
    std::uint32_t batch_for(const WorldPart& piece);

    Solid share_ = Solid::none;
    std::vector<Instances> batches_;
    std::vector<std::optional<Place>> places_;
};

}  // namespace meristem::detail
