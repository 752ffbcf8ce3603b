#include <meristem/framework/detail/base/patch_surface.h>
#include <meristem/viewer/detail/shader_text.h>
#include <meristem/viewer/detail/shaders.h>

#include <fmt/format.h>

#include <string>

namespace meristem::detail {
namespace {

using namespace glsl;

osg::ref_ptr<osg::Program> program(const std::string& defines, const std::string& vertex,
                                   const std::string& fragment) {
    // OpenSceneGraph makes a variant of the program for each set of values that its state gives these.
    const std::string head = fmt::format(
        "#version 120\n#pragma import_defines(SHADOW_TAPS, STARS)\n{}const vec2 mean_darkening = vec2({}, "
        "{});\nconst float unmapped_sunlight = {};\n{}",
        defines, mean_furrow, mean_band, unmapped_sunlight, common);
    osg::ref_ptr<osg::Program> result = new osg::Program;
    result->addShader(new osg::Shader(osg::Shader::VERTEX, head + vertex));
    result->addShader(new osg::Shader(osg::Shader::FRAGMENT, head + shadow_functions + fragment));
    unsigned index = first_instance_attribute;
    for (const char* name : {"place", "orientation", "shape", "outline", "colour", "surface", "old_place",
                             "old_orientation", "old_shape", "old_outline", "old_colour"}) {
        result->addBindAttribLocation(name, index++);
    }
    return result;
}

std::string define_for(Form form) {
    if (form == Form::tube) return "#define TUBE\n";
    if (form == Form::cylinder) return "#define CYLINDER\n";
    if (form == Form::facet) return "#define FACET\n";
    if (form == Form::box) return "#define BOX\n";
    if (form == Form::ovoid) return "#define OVOID\n";
    return form == Form::blade ? "#define PATCH\n#define BLADE\n" : "#define PATCH\n";
}

}  // namespace

void set_weather_uniforms(osg::StateSet& state, const FrameSettings& settings, const Wind& wind) {
    const Daylight& light = settings.light;
    for (const auto& [name, value] : {std::pair{"sun", light.sun},
                                      {"disc", light.disc},
                                      {"sunlight", light.sunlight},
                                      {"from_below", light.from_below},
                                      {"from_above", light.from_above},
                                      {"through_leaves", light.through_leaves},
                                      {"horizon", light.horizon},
                                      {"zenith", light.zenith},
                                      {"wind", {wind.strength, wind.seconds, wind.tallest}}}) {
        state.getOrCreateUniform(name, osg::Uniform::FLOAT_VEC3)->set(value);
    }
    state.getOrCreateUniform("night", osg::Uniform::FLOAT)->set(light.night);
    state.getOrCreateUniform("haze", osg::Uniform::FLOAT)->set(settings.haze);
    state.setDefine("STARS", light.night > 0 ? osg::StateAttribute::ON : osg::StateAttribute::OFF);
}

osg::ref_ptr<osg::Program> part_program(Form form) {
    return program(define_for(form), std::string(colour_functions) + patch_surface::glsl + part_vertex,
                   part_fragment);
}

osg::ref_ptr<osg::Program> depth_program(Form form) {
    return program(define_for(form) + "#define DEPTH\n",
                   std::string(colour_functions) + patch_surface::glsl + part_vertex, depth_fragment);
}

osg::ref_ptr<osg::Program> sheet_program(bool for_shadow_map) {
    return program("#define SHEET\n", std::string(colour_functions) + sheet_vertex,
                   for_shadow_map ? depth_fragment : part_fragment);
}

osg::ref_ptr<osg::Program> impostor_program() {
    return program("", impostor_vertex, impostor_fragment);
}

osg::ref_ptr<osg::Program> landscape_program() {
    return program("", landscape_vertex, std::string(ground_functions) + landscape_fragment);
}

osg::ref_ptr<osg::Program> backdrop_program(bool with_ground) {
    return program(with_ground ? "#define GROUND\n" : "", backdrop_vertex,
                   std::string(ground_functions) + backdrop_fragment);
}

}  // namespace meristem::detail
