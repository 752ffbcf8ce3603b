#include <meristem/viewer/detail/lighting.h>
#include <meristem/viewer/detail/shaders.h>

#include <fmt/core.h>

#include <string>

namespace meristem::detail {
namespace {

constexpr const char* common = R"(
uniform vec3 eye;
uniform float scenery_scale;
const vec3 haze = vec3(0.84, 0.89, 0.92);

float speckle(vec2 cell) { return fract(sin(dot(mod(cell, 289.0), vec2(12.9898, 78.233))) * 43758.5453); }

float patches(vec2 place) {
    vec2 cell = floor(place);
    vec2 f = smoothstep(0.0, 1.0, place - cell);
    return mix(mix(speckle(cell), speckle(cell + vec2(1, 0)), f.x),
               mix(speckle(cell + vec2(0, 1)), speckle(cell + vec2(1, 1)), f.x), f.y);
}
)";

constexpr const char* ground_functions = R"(
uniform sampler2D shade;
uniform vec3 shade_area;  // Its corner, and one over its side.
const float in_shadow = 0.78;

float sunlit(vec3 place) {
    return mix(1.0, in_shadow, texture2D(shade, (place.xz - shade_area.xy) * shade_area.z).r);
}

vec3 ground_colour(vec3 place, float light) {
    float away = length(place.xz - eye.xz) / (scenery_scale + abs(eye.y));
    float grain = mix(patches(place.xz * 6.0 / scenery_scale), 0.5, min(away / 8.0, 1.0));
    vec3 meadow = mix(vec3(0.64, 0.68, 0.48), vec3(0.69, 0.71, 0.53), grain);
    return mix(meadow * light, haze, 1.0 - exp(-pow(away / 14.0, 1.5)));
}
)";

constexpr const char* part_vertex = R"(
attribute vec4 place, orientation, shape;  // base and length; quaternion; radius, taper or bow, droop and stamp
attribute vec4 outline;                    // a patch's other widths over the radius, and its cup
attribute vec4 old_place, old_orientation, old_shape, old_outline;
attribute vec4 colour, old_colour;         // with a stamp of their own
attribute vec4 surface;                    // furrows and bands, or lobes and their depth
uniform float stamp;       // Only what the latest update wrote is still on its way.
uniform float progress;
uniform vec2 value_range;
uniform vec3 colour_scale[5];
uniform float pixel_size;  // At unit distance.
varying vec3 position, normal, albedo;
varying vec2 on_blade;
varying vec4 pattern;  // The surface; and a blade's place from edge to edge, or a tube's in radii and its clarity.

vec3 rotate(vec4 q, vec3 v) { return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v); }

vec4 bernstein(float t) {
    float s = 1.0 - t;
    return vec4(s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t);
}

// Across a row the control points lie on a parabola: cupped, and at the tip drawn back to round the corners.
vec3 patch_point(vec2 at, float span, vec4 widths, float bow, float droop, float cup) {
    vec4 weights = bernstein(at.y);
    vec2 middle = vec2(cos(0.5 * droop + bow), -sin(0.5 * droop + bow));
    vec2 last = vec2(cos(droop), -sin(droop));
    vec2 line = span / 3.0 * (vec2(1.0 - weights.x, 0.0) + (weights.z + weights.w) * middle + weights.w * last);
    weights *= widths;
    vec2 along = vec2(weights.x + 0.5 * weights.y, 0.0) + 0.5 * (weights.y + weights.z) * middle +
                 (0.5 * weights.z + weights.w) * last;
    vec2 curve = cup * vec2(-along.y, along.x) - 0.55 * weights.w * last;
    return vec3(at.x * dot(weights, vec4(1.0)), line + at.x * at.x * curve);
}

// A green of -1 marks an attribute's value, which is in the red.
vec3 shown_colour(vec4 given) {
    if (given.g != -1.0) return given.rgb;
    float spread = value_range.y - value_range.x;
    float stop = 4.0 * (spread > 0.0 ? clamp((given.r - value_range.x) / spread, 0.0, 1.0) : 0.5);
    vec3 result = colour_scale[0];
    for (int i = 1; i < 5; ++i) result = mix(result, colour_scale[i], clamp(stop - float(i - 1), 0.0, 1.0));
    return result;
}

void main() {
    float blend = shape.w == stamp ? progress : 1.0;
    vec4 at = mix(old_place, place, blend);
    vec4 frame = normalize(mix(old_orientation, orientation, blend));
    vec3 size = mix(old_shape.xyz, shape.xyz, blend);
    vec4 v = gl_Vertex;
    on_blade = v.xy;
    pattern = vec4(surface.xy, v.x, 0.0);
#if defined(PATCH)
    vec4 form = mix(old_outline, outline, blend);
    vec4 widths = size.x * vec4(form.x, 1.0, form.y, form.z);
    vec3 local = patch_point(v.xy, at.w, widths, size.y, size.z, form.w);
    vec2 inner = vec2(v.x, clamp(v.y, 0.02, 0.96));
    vec3 here = patch_point(inner, at.w, widths, size.y, size.z, form.w);
    normal = cross(normalize(patch_point(inner + vec2(0.05, 0.0), at.w, widths, size.y, size.z, form.w) - here),
                   normalize(patch_point(inner + vec2(0.0, 0.02), at.w, widths, size.y, size.z, form.w) - here));
    on_blade.x *= dot(bernstein(v.y), widths) / (0.6 * max(widths.y, widths.z));
#elif defined(OVOID)
    vec3 local = vec3(v.x * size.x, v.z * at.w, v.y * size.x * size.y);
    normal = vec3(v.x * at.w, 2.0 * v.w * size.x, v.y * at.w / size.y);
#elif defined(BOX)
    vec3 local = vec3(v.x * size.x, 0.5 * (v.y + 1.0) * at.w, v.z * size.x * size.y);
    normal = v.xyz * vec3(equal(vec3(v.w), vec3(0.0, 1.0, 2.0)));
#else
    // Twigs thinner than a pixel would break up and vanish.
    float thinnest = at.w > 0.0 ? 0.2 * pixel_size * distance(at.xyz, eye) : 0.0;
    float radius = max(size.x * mix(1.0, size.y, v.z), size.z > 0.0 ? min(thinnest, size.z * size.x) : thinnest);
    vec3 local = vec3(v.x * radius, v.z * at.w + max(v.w, 0.0) * min(radius, at.w), v.y * radius);
    normal = v.xwy;
    // Whatever its roll, so that the edges and the bark of one limb run on into the next.
    vec3 heading = rotate(frame, vec3(0.0, 1.0, 0.0));
    frame = heading.y > -0.999 ? normalize(vec4(heading.z, 0.0, -heading.x, 1.0 + heading.y)) : frame;
    pattern.z = (local.y + at.y) / exp2(floor(log2(max(size.x, 1e-9)) + 0.5));
    pattern.w = smoothstep(3.0, 9.0, size.x / max(thinnest, 1e-9));
#endif
    position = at.xyz + rotate(frame, local);
    normal = rotate(frame, normal);
    vec3 tint = mix(shown_colour(old_colour), shown_colour(colour), colour.w == stamp ? progress : 1.0);
    albedo = pow(max(tint, 0.0), vec3(2.2));
#ifdef SHADOW
    float height = position.y;
    position -= sun * (height / sun.y);
    on_blade.x = height;
#endif
    gl_Position = gl_ModelViewProjectionMatrix * vec4(position, 1.0);
#ifdef SHADOW
    gl_Position.z = 0.0;  // Never clipped, and drawn without depth.
#endif
}
)";

constexpr const char* part_fragment = R"(
varying vec3 position, normal, albedo;
varying vec2 on_blade;
varying vec4 pattern;

void main() {
    vec3 n = normalize(normal);
    vec3 surface = albedo;
    float through = 0.0;
#ifdef PATCH
    n = faceforward(n, position - eye, n);
    through = 0.12 + 0.55 * max(-dot(n, sun), 0.0);
    surface *= 0.75 + 0.35 * on_blade.y;
#endif
#ifdef BLADE
    // Lobes slant towards the tip, as the veins do.
    float lobe = abs(sin(3.14159 * (pattern.x * on_blade.y - (0.5 + 0.1 * pattern.x) * abs(pattern.z))));
    if (pattern.y > 0.0 && abs(pattern.z) > 1.0 - pattern.y * (1.0 - lobe)) discard;
    float midrib = 1.0 - smoothstep(0.03, 0.09, abs(on_blade.x));
    float veins = smoothstep(0.40, 0.5, abs(fract(7.0 * on_blade.y - 1.4 * abs(on_blade.x)) - 0.5));
    surface *= 1.0 + 0.55 * midrib + 0.2 * veins;
#endif
#ifdef TUBE
    if (pattern.x + pattern.y > 0.0) {
        float around = atan(on_blade.y, on_blade.x);
        float furrow = 1.0 - smoothstep(0.0, 0.3, abs(patches(vec2(6.0 * around, 1.2 * pattern.z)) - 0.5));
        float band = smoothstep(0.66, 0.74, patches(vec2(1.1 * around, 3.0 * pattern.z)));
        vec2 dark = pattern.xy * mix(mean_darkening, vec2(0.7 * furrow, band), pattern.w);
        surface *= (1.0 - dark.x) * (1.0 - dark.y);
    }
#endif
    vec3 light = mix(from_below, from_above, 0.5 + 0.5 * n.y) + sunlight * max(dot(n, sun), 0.0) + through_leaves * through;
    gl_FragColor = vec4(pow(surface * light, vec3(1.0 / 2.2)), 1.0);
}
)";

constexpr const char* impostor_vertex = R"(
varying vec2 in_atlas;

void main() {
    in_atlas = gl_MultiTexCoord0.xy;
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
)";

constexpr const char* impostor_fragment = R"(
uniform sampler2D atlas;
varying vec2 in_atlas;

void main() {
    gl_FragColor = texture2D(atlas, in_atlas);
}
)";

constexpr const char* landscape_vertex = R"(
varying vec3 position;
varying float brightness;

void main() {
    position = gl_Vertex.xyz;
    brightness = 0.55 + 0.45 * max(dot(gl_Normal, sun), 0.0) / sun.y;
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
)";

constexpr const char* landscape_fragment = R"(
varying vec3 position;
varying float brightness;

void main() {
    gl_FragColor = vec4(ground_colour(position, brightness * sunlit(position)), 1.0);
}
)";

constexpr const char* shadow_fragment = R"(
varying vec3 position;
varying vec2 on_blade;

void main() {
    if (on_blade.x < 0.0 || eye.y < 0.0) discard;
    gl_FragColor = vec4(ground_colour(position, in_shadow), 1.0);
}
)";

constexpr const char* backdrop_vertex = R"(
varying vec3 ray;

void main() {
    vec3 in_view = vec3(gl_Vertex.xy / vec2(gl_ProjectionMatrix[0][0], gl_ProjectionMatrix[1][1]), -1.0);
    ray = in_view * mat3(gl_ModelViewMatrix);
    gl_Position = vec4(gl_Vertex.xy, 0.0, 1.0);
}
)";

constexpr const char* backdrop_fragment = R"(
varying vec3 ray;

void main() {
    vec3 direction = normalize(ray);
    vec3 colour = mix(haze, vec3(0.42, 0.62, 0.88), 1.0 - exp(-3.5 * max(direction.y, 0.0)));
#ifdef GROUND
    vec3 place = eye - direction * (abs(eye.y) / min(direction.y, -1e-4));
    if (direction.y < -1e-4) colour = ground_colour(place, sunlit(place));
#endif
    gl_FragColor = vec4(colour, 1.0);
}
)";

std::string lighting_constants() {
    using namespace lighting;
    std::string text = fmt::format("const vec2 mean_darkening = vec2({}, {});\n", mean_furrow, mean_band);
    for (const auto& [name, value] : {std::pair{"sun", sun},
                                      {"sunlight", sunlight},
                                      {"from_below", from_below},
                                      {"from_above", from_above},
                                      {"through_leaves", through_leaves}}) {
        text += fmt::format("const vec3 {} = vec3({}, {}, {});\n", name, value.x(), value.y(), value.z());
    }
    return text;
}

osg::ref_ptr<osg::Program> program(const std::string& defines, const std::string& vertex,
                                   const std::string& fragment) {
    const std::string head = "#version 120\n" + defines + lighting_constants() + common;
    osg::ref_ptr<osg::Program> result = new osg::Program;
    result->addShader(new osg::Shader(osg::Shader::VERTEX, head + vertex));
    result->addShader(new osg::Shader(osg::Shader::FRAGMENT, head + fragment));
    unsigned index = first_instance_attribute;
    for (const char* name : {"place", "orientation", "shape", "outline", "colour", "surface", "old_place",
                             "old_orientation", "old_shape", "old_outline", "old_colour"}) {
        result->addBindAttribLocation(name, index++);
    }
    return result;
}

std::string define_for(Form form) {
    if (form == Form::tube) return "#define TUBE\n";
    if (form == Form::box) return "#define BOX\n";
    if (form == Form::ovoid) return "#define OVOID\n";
    return form == Form::blade ? "#define PATCH\n#define BLADE\n" : "#define PATCH\n";
}

}  // namespace

osg::ref_ptr<osg::Program> part_program(Form form) {
    return program(define_for(form), part_vertex, part_fragment);
}

osg::ref_ptr<osg::Program> shadow_program(Form form) {
    return program(define_for(form) + "#define SHADOW\n", part_vertex,
                   std::string(ground_functions) + shadow_fragment);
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
