#pragma once

#include <meristem/framework/detail/systems/shade/brick.h>

#include <functional>
#include <span>
#include <vector>

namespace meristem::detail {

/// The new shadows on one horizontal layer of bricks.
///
/// Each layer of a shadow is a square. The slab turns its shade into differences between neighbours, where a
/// square of any size is four additions at its corners, and then sums them up again.
class ShadowSlab {
public:
    /// A source's changes, and the bricks of this slab that their squares' corners can lie in.
    struct Cast {
        const Brick* source = nullptr;
        Voxel first{};  ///< The corner of the first brick.
        std::size_t row = 0;
        std::vector<Brick*> bricks{};  ///< So many along x, for each z.
    };
    /// By its corner; null if there is none.
    using Find = std::function<const Brick*(const Voxel&)>;

    void add(Cast cast) { casts_.push_back(std::move(cast)); }
    /// `layers` has the shade of opacity 1, so many voxels below.
    void apply(std::span<const std::int64_t> layers, const Find& find) const;

private:
    std::vector<Cast> casts_;
};

}  // namespace meristem::detail
