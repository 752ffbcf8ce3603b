#pragma once

#include <meristem/viewer/detail/ground_map.h>
#include <meristem/viewer/render.h>

#include <osg/Group>

#include <map>

namespace meristem::detail {

/// Grass, herbs, ferns, fallen leaves and sticks, as cards round the eye. They lie in square tiles of several
/// sizes: each size is seen twice as far as the last, and has a quarter of its sprigs on the same ground.
class Undergrowth {
public:
    struct Site {
        const Landscape& landscape;
        const GroundMap& map;
        float metre = 1;
        float tallest = 1;  ///< Of the plants, which it must not hide.
        Quality quality = Quality::high;
    };

    Undergrowth();

    [[nodiscard]] osg::Group* node() const { return node_; }
    void show(const Site& site, const Lens& lens);
    void forget();

private:
    /// The number of its size, and its place along x and z.
    using TileKey = std::tuple<int, std::int64_t, std::int64_t>;

    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    std::map<TileKey, osg::ref_ptr<osg::Geometry>> tiles_;
    std::pair<float, Quality> made_for_{};
};

}  // namespace meristem::detail
