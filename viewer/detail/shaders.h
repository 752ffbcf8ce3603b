#pragma once

#include <meristem/viewer/detail/world_part.h>

#include <osg/Program>
#include <osg/StateSet>
#include <osg/Texture>
#include <osg/ref_ptr>

#include <string>

namespace meristem::detail {

/// The per-instance vertex attributes take this index and the eleven after it, in the order of Lane.
inline constexpr unsigned first_instance_attribute = 4;

/// By their names in the shaders.
// clang-format off
enum class Sampler : std::uint8_t {
    mask, bark, atlas, turf, soil, ground_shade, shadow_map, sky_light, noise, ground_map, old_bark, leaf_litter,
    needle_litter
};
// clang-format on

/// What is drawn after what. The ground and the sky come late, since it costs less to shade only what shows.
enum class Layer : std::uint8_t { pieces, undergrowth, ground, sky, contacts, impostors, marks };

enum class Pass : std::uint8_t { colour, depth };

/// From two files in `glsl`.
[[nodiscard]] osg::ref_ptr<osg::Program> make_program(const std::string& vertex, const std::string& fragment,
                                                      const std::string& defines = {});
[[nodiscard]] osg::ref_ptr<osg::Program> part_program(Style style, bool has_bark, Pass pass);

/// What a node above all shaders has to have.
void number_samplers(osg::StateSet& state);
void bind(osg::StateSet& state, Sampler sampler, osg::Texture* texture);
void set_layer(osg::StateSet& state, Layer layer);
void set_define(osg::StateSet& state, const std::string& name, bool is_defined);

template <class Value>
void set_uniform(osg::StateSet& state, const char* name, const Value& value) {
    if (osg::Uniform* const uniform = state.getUniform(name)) {
        uniform->set(value);
    } else {
        state.addUniform(new osg::Uniform(name, value));
    }
}

/// Filtered linearly, clamped at its edges, and of the image's own size.
void set_up_as_map(osg::Texture& texture);

}  // namespace meristem::detail
