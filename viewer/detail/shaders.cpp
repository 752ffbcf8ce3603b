#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/base/patch_surface.h>
#include <meristem/viewer/detail/shaders.h>

#include <algorithm>
#include <map>

namespace meristem::detail {
namespace {

// Samplers that no one shader has together share a unit, since OpenSceneGraph may manage only eight.
constexpr std::array<std::pair<const char*, unsigned>, 13> sampler_units{{{"mask", 0},
                                                                          {"bark", 0},
                                                                          {"atlas", 0},
                                                                          {"turf", 0},
                                                                          {"soil", 0},
                                                                          {"ground_shade", 1},
                                                                          {"shadow_map", 2},
                                                                          {"sky_light", 3},
                                                                          {"noise", 4},
                                                                          {"ground_map", 5},
                                                                          {"old_bark", 6},
                                                                          {"leaf_litter", 6},
                                                                          {"needle_litter", 7}}};

std::string with_includes(const std::string& name) {
    static const std::map<std::string, std::string> texts{
#include <shader_texts.inc>
        {"patch_point", patch_surface::glsl}};
    const std::string directive = "#include \"";
    std::string text = texts.at(name);
    for (std::size_t at = text.find(directive); at != std::string::npos; at = text.find(directive, at)) {
        const std::size_t first = at + directive.size();
        const std::size_t end = text.find('"', first);
        text.replace(at, end + 1 - at, with_includes(text.substr(first, end - first)));
    }
    return text;
}

osg::ref_ptr<osg::Shader> make_shader(osg::Shader::Type type, const std::string& name,
                                      const std::string& defines) {
    const std::string body = with_includes("air.glsl") + with_includes("light.glsl") + with_includes(name);
    // OpenSceneGraph makes a variant of the program for each set of values that its state gives those
    // imported.
    std::string head = "#version 130\n";
    for (const std::string define :
         {"SHADOW_TAPS", "PAINTED_SHADOWS", "STARS", "GROUND", "NEAR_GROUND", "CUTAWAY", "MULTISAMPLING"}) {
        if (body.find(define) != std::string::npos) head += "#pragma import_defines(" + define + ")\n";
    }
    if (type == osg::Shader::FRAGMENT) head += "#extension GL_ARB_sample_shading : enable\n";
    return new osg::Shader(type, head + "#define MEMBER\n#define BARK_POINT BarkPoint\n" + defines + body);
}

std::string defines_for(Style style) {
    switch (style) {
        case Style::blade: return "#define PATCH\n#define BLADE\n";
        case Style::petal: return "#define PATCH\n";
        case Style::ovoid: return "#define OVOID\n";
        case Style::box: return "#define BOX\n";
        case Style::facet: return "#define FACET\n";
        case Style::foot: return "#define FOOT\n";
        default: return "";
    }
}

}  // namespace

osg::ref_ptr<osg::Program> make_program(const std::string& vertex, const std::string& fragment,
                                        const std::string& defines) {
    osg::ref_ptr<osg::Program> program = new osg::Program;
    program->addShader(make_shader(osg::Shader::VERTEX, vertex, defines));
    program->addShader(make_shader(osg::Shader::FRAGMENT, fragment, defines));
    return program;
}

osg::ref_ptr<osg::Program> part_program(Style style, bool has_bark, Pass pass) {
    const bool is_tube = style == Style::rod || can_curve(style);
    const std::string name = style == Style::card ? "card" : (is_tube ? "tube" : "part");
    const bool is_depth = pass == Pass::depth;
    osg::ref_ptr<osg::Program> program = make_program(
        name + ".vert", is_depth && style != Style::card ? "depth.frag" : name + ".frag",
        defines_for(style) + (has_bark ? "#define BARK\n" : "") + (is_depth ? "#define DEPTH\n" : ""));
    unsigned index = first_instance_attribute;
    for (const char* lane : {"place", "orientation", "shape", "outline", "colour", "surface", "joint",
                             "old_place", "old_orientation", "old_shape", "old_outline", "old_tint"})
        program->addBindAttribLocation(lane, index++);
    return program;
}

void number_samplers(osg::StateSet& state) {
    for (const auto& [name, unit] : sampler_units) set_uniform(state, name, static_cast<int>(unit));
}

void bind(osg::StateSet& state, Sampler sampler, osg::Texture* texture) {
    state.setTextureAttribute(sampler_units[index_of(sampler)].second, texture);
}

void set_layer(osg::StateSet& state, Layer layer) {
    state.setRenderBinDetails(static_cast<int>(layer), "RenderBin");
    state.setNestRenderBins(false);
}

void set_define(osg::StateSet& state, const std::string& name, bool is_defined) {
    state.setDefine(name, is_defined ? osg::StateAttribute::ON : osg::StateAttribute::OFF);
}

void set_up_as_map(osg::Texture& texture) {
    texture.setResizeNonPowerOfTwoHint(false);
    texture.setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    for (const auto axis : {osg::Texture::WRAP_S, osg::Texture::WRAP_T, osg::Texture::WRAP_R})
        texture.setWrap(axis, osg::Texture::CLAMP_TO_EDGE);
}

}  // namespace meristem::detail
