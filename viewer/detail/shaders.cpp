#include <meristem/viewer/detail/shaders.h>

#include <string>

namespace meristem::detail {
namespace {

constexpr const char* common = R"(
uniform vec3 eye;
uniform float scenery_scale;
const vec3 sun = vec3(-0.42, 0.76, 0.496);
const vec3 haze = vec3(0.84, 0.89, 0.92);
)";

constexpr const char* ground = R"(
float speckle(vec2 cell) { return fract(sin(dot(mod(cell, 289.0), vec2(12.9898, 78.233))) * 43758.5453); }

float patches(vec2 place) {
    vec2 cell = floor(place);
    vec2 f = smoothstep(0.0, 1.0, place - cell);
    return mix(mix(speckle(cell), speckle(cell + vec2(1, 0)), f.x),
               mix(speckle(cell + vec2(0, 1)), speckle(cell + vec2(1, 1)), f.x), f.y);
}

vec3 ground_colour(vec3 place, float light) {
    float away = length(place.xz - eye.xz) / (scenery_scale + abs(eye.y));
    float grain = mix(patches(place.xz * 6.0 / scenery_scale), 0.5, min(away / 8.0, 1.0));
    vec3 meadow = mix(vec3(0.64, 0.68, 0.48), vec3(0.69, 0.71, 0.53), grain);
    return mix(meadow * light, haze, 1.0 - exp(-pow(away / 14.0, 1.5)));
}
)";

constexpr const char* part_vertex = R"(
attribute vec4 place, orientation, shape;  // base and length; quaternion; radius, taper, droop and stamp
attribute vec4 old_place, old_orientation, old_shape;
attribute vec4 colour, old_colour;         // with a stamp of their own
uniform float stamp;       // Only what the latest update wrote is still on its way.
uniform float progress;
uniform float pixel_size;  // At unit distance.
varying vec3 position, normal, albedo;
varying vec2 on_blade;

vec3 rotate(vec4 q, vec3 v) { return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v); }

void main() {
    float blend = shape.w == stamp ? progress : 1.0;
    vec4 at = mix(old_place, place, blend);
    vec4 frame = normalize(mix(old_orientation, orientation, blend));
    vec3 size = mix(old_shape.xyz, shape.xyz, blend);
    vec4 v = gl_Vertex;
    on_blade = v.xy;
#if defined(BLADE)
    float bend = abs(size.z) < 0.01 ? 0.01 : size.z;
    vec3 up = vec3(0.0, sin(bend * v.y), cos(bend * v.y));
    vec3 local = vec3(v.x * size.x, at.w * up.y / bend, at.w * (up.z - 1.0) / bend) + up * 0.3 * abs(v.x) * size.x;
    normal = up - vec3(0.4 * v.z, 0.0, 0.0);
#elif defined(OVOID)
    vec3 local = vec3(v.x * size.x, v.z * at.w, v.y * size.x);
    normal = vec3(v.x * at.w, 2.0 * v.w * size.x, v.y * at.w);
#else
    // Twigs thinner than a pixel would break up and vanish.
    float thinnest = at.w > 0.0 ? 0.2 * pixel_size * distance(at.xyz, eye) : 0.0;
    float radius = max(size.x * mix(1.0, size.y, v.z), thinnest);
    vec3 local = vec3(v.x * radius, v.z * at.w + max(v.w, 0.0) * min(radius, at.w), v.y * radius);
    normal = v.xwy;
#endif
    position = at.xyz + rotate(frame, local);
    normal = rotate(frame, normal);
    albedo = pow(max(mix(old_colour.rgb, colour.rgb, colour.w == stamp ? progress : 1.0), 0.0), vec3(2.2));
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

void main() {
    vec3 n = normalize(normal);
    vec3 surface = albedo;
    float through = 0.0;
#ifdef BLADE
    n = faceforward(n, position - eye, n);
    through = 0.5 * max(-dot(n, sun), 0.0);
    float midrib = 1.0 - smoothstep(0.03, 0.09, abs(on_blade.x));
    float veins = smoothstep(0.40, 0.5, abs(fract(7.0 * on_blade.y - 1.4 * abs(on_blade.x)) - 0.5));
    surface *= 1.0 + 0.55 * midrib + 0.2 * veins;
#endif
    vec3 ambient = mix(vec3(0.30, 0.30, 0.24), vec3(0.52, 0.57, 0.66), 0.5 + 0.5 * n.y);
    vec3 light = ambient + vec3(1.0, 0.95, 0.82) * 0.95 * max(dot(n, sun), 0.0) + vec3(1.0, 1.0, 0.5) * through;
    gl_FragColor = vec4(pow(surface * light, vec3(1.0 / 2.2)), 1.0);
}
)";

constexpr const char* shadow_fragment = R"(
varying vec3 position;
varying vec2 on_blade;

void main() {
    if (on_blade.x < 0.0 || eye.y < 0.0) discard;
    gl_FragColor = vec4(ground_colour(position, 0.78), 1.0);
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
    if (direction.y < -1e-4) colour = ground_colour(eye - direction * (abs(eye.y) / direction.y), 1.0);
    gl_FragColor = vec4(colour, 1.0);
}
)";

osg::ref_ptr<osg::Program> program(const std::string& defines, const std::string& vertex,
                                   const std::string& fragment) {
    const std::string head = "#version 120\n" + defines + common;
    osg::ref_ptr<osg::Program> result = new osg::Program;
    result->addShader(new osg::Shader(osg::Shader::VERTEX, head + vertex));
    result->addShader(new osg::Shader(osg::Shader::FRAGMENT, head + fragment));
    unsigned index = first_instance_attribute;
    for (const char* name : {"place", "orientation", "shape", "colour", "old_place", "old_orientation",
                             "old_shape", "old_colour"}) {
        result->addBindAttribLocation(name, index++);
    }
    return result;
}

std::string define_for(Form form) {
    if (form == Form::tube) return "";
    return form == Form::blade ? "#define BLADE\n" : "#define OVOID\n";
}

}  // namespace

osg::ref_ptr<osg::Program> part_program(Form form) {
    return program(define_for(form), part_vertex, part_fragment);
}

osg::ref_ptr<osg::Program> shadow_program(Form form) {
    return program(define_for(form) + "#define SHADOW\n", part_vertex, std::string(ground) + shadow_fragment);
}

osg::ref_ptr<osg::Program> backdrop_program() {
    return program("", backdrop_vertex, std::string(ground) + backdrop_fragment);
}

}  // namespace meristem::detail
