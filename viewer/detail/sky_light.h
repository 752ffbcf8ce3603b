#pragma once

#include <meristem/framework/detail/base/threads.h>
#include <meristem/viewer/detail/plant_drawable.h>

#include <glm/ext/vector_int2.hpp>
#include <glm/ext/vector_int3.hpp>
#include <osg/StateSet>

namespace meristem::detail {

/// How much of the sky each place sees through the plants, on a grid of limited size. It is for pictures
/// alone, and has nothing to do with the light that plants grow by.
///
/// A plant's pieces are read again only when it has changed. Then the light is swept down through the cells
/// round it along 17 directions, by Beer's law.
class SkyLight {
public:
    struct Grid {
        shading::vec3 corner{};
        float cell = 0;
        glm::ivec3 size{};

        [[nodiscard]] std::size_t index(int x, int y, int z) const {
            const int cells = (y * size.z + z) * size.x + x;
            return static_cast<std::size_t>(cells);
        }
        [[nodiscard]] std::size_t count() const { return index(0, size.y, 0); }

        friend bool operator==(const Grid&, const Grid&) = default;
    };

    /// Shaders find it in this state.
    explicit SkyLight(osg::StateSet& state);

    /// A plant keeps its place in the list from call to call. Unless it `is_exact`, a plant has to have
    /// changed enough. True if the light was worked out anew.
    bool show(std::span<const PlantDrawable* const> plants, bool with_leaves, bool is_exact,
              Threads& threads);
    void forget() { grid_ = {}; }

    [[nodiscard]] const Grid& grid() const { return grid_; }
    /// As colours.glsl's function.
    [[nodiscard]] shading::vec3 openness_at(const shading::vec3& place) const;

private:
    /// One plant's optical depths in the cells of its box. They are whole numbers, so that sums can be
    /// undone.
    struct Block {
        PlantDrawable::Mark mark{};
        glm::ivec3 first{};
        Grid grid;
        std::vector<std::uint16_t> depths;
    };

    /// Along x and z.
    struct Columns {
        glm::ivec2 first{};
        glm::ivec2 end{};
    };

    [[nodiscard]] Block block_of(const PlantDrawable& plant) const;
    void add(const Block& block, std::int32_t sign);
    void sweep(const Columns& changed);

    osg::ref_ptr<osg::StateSet> state_;
    osg::ref_ptr<osg::Image> image_ = new osg::Image;
    Grid grid_;
    bool with_leaves_ = true;
    std::vector<std::optional<Block>> blocks_;
    std::vector<std::int32_t> depths_;
};

}  // namespace meristem::detail
