#pragma once

// The GLSL that shaders.cpp puts together.
namespace meristem::detail::glsl {

inline constexpr const char* common = R"(
uniform vec3 eye;
uniform float scenery_scale;
uniform vec3 sun, sunlight, from_below, from_above, through_leaves, horizon;
uniform float haze;
uniform vec3 wind;          // Its strength, its clock, and the height of the tallest plant.
uniform vec2 shadow_texel;  // Its side in the world, and the reach of soft edges in the map.

vec3 swayed(vec3 point, float foot) {
    float share = max(point.y - foot, 0.0) / wind.z;
    float gust = 0.016 + 0.014 * sin(1.3 * wind.y - 1.7 * point.x / wind.z);
    float toss = 0.007 * sin(2.9 * wind.y + (7.0 * point.x + 5.0 * point.z) / wind.z);
    return point + vec3(gust * share + toss, toss, toss * 0.7) * (wind.x * wind.z * share);
}

float away_from_eye(vec3 place) { return length(place.xz - eye.xz) / (scenery_scale + abs(eye.y)); }

float haziness(vec3 place) {
    float depth = max(away_from_eye(place) * max(haze, 0.05) - 1.8, 0.0) / 11.0;
    return 1.0 - exp(-depth * sqrt(depth));
}

float speckle(vec2 cell) { return fract(sin(dot(mod(cell, 289.0), vec2(12.9898, 78.233))) * 43758.5453); }

float patches(vec2 place) {
    vec2 cell = floor(place);
    vec2 f = smoothstep(0.0, 1.0, place - cell);
    return mix(mix(speckle(cell), speckle(cell + vec2(1, 0)), f.x),
               mix(speckle(cell + vec2(0, 1)), speckle(cell + vec2(1, 1)), f.x), f.y);
}
)";

inline constexpr const char* shadow_functions = R"(
#ifndef SHADOW_TAPS
#define SHADOW_TAPS 0
#endif
uniform sampler2DShadow shadow_map;
uniform mat4 to_shadow_map;

float unshadowed(vec3 place) {
#if SHADOW_TAPS == 0
    return 1.0;
#else
    vec3 at = (to_shadow_map * vec4(place, 1.0)).xyz;
    at.z = min(at.z, 1.0);
    if (SHADOW_TAPS == 1) return shadow2D(shadow_map, at).r;
    vec3 step = vec3(shadow_texel.y, -shadow_texel.y, 0.0);
    return 0.25 * (shadow2D(shadow_map, at + step.xxz).r + shadow2D(shadow_map, at + step.xyz).r +
                   shadow2D(shadow_map, at + step.yxz).r + shadow2D(shadow_map, at + step.yyz).r);
#endif
}
)";

inline constexpr const char* ground_functions = R"(
uniform sampler2D shade;
uniform vec3 shade_area;  // Its corner, and one over its side.

vec3 ground_colour(vec3 place, float facing_sun) {
    float sunlit = unshadowed(place + sun * shadow_texel.x) * (1.0 - texture2D(shade, (place.xz - shade_area.xy) * shade_area.z).r);
    float grain = mix(patches(place.xz * 6.0 / scenery_scale), 0.5, min(away_from_eye(place) / 8.0, 1.0));
    vec3 meadow = mix(vec3(0.53, 0.60, 0.39), vec3(0.59, 0.63, 0.43), grain);
    return mix(meadow * sqrt(from_above + sunlight * facing_sun * (0.08 + 0.92 * sunlit)), horizon, haziness(place));
}
)";

inline constexpr const char* colour_functions = R"(
uniform vec2 value_range;
uniform vec3 colour_scale[5];

// A green of -1 marks an attribute's value, which is in the red.
vec3 shown_colour(vec4 given) {
    if (given.g != -1.0) return given.rgb;
    float spread = value_range.y - value_range.x;
    float stop = 4.0 * (spread > 0.0 ? clamp((given.r - value_range.x) / spread, 0.0, 1.0) : 0.5);
    vec3 result = colour_scale[0];
    for (int i = 1; i < 5; ++i) result = mix(result, colour_scale[i], clamp(stop - float(i - 1), 0.0, 1.0));
    return result;
}
)";

inline constexpr const char* sheet_vertex = R"(
uniform vec4 drift;  // For each unit of time, and the present.
varying vec3 position, normal, albedo, on_blade;
varying vec4 pattern;

void main() {
    position = gl_Vertex.xyz + drift.xyz * (gl_Vertex.w - drift.w);
    normal = vec3(0.0, 1.0, 0.0);
    pattern = vec4(0.0);
    on_blade = vec3(0.0, 0.0, haziness(position));
    // A broad face in full sun would wash out.
    albedo = 0.8 * pow(max(shown_colour(gl_Color), 0.0), vec3(2.2));
    gl_Position = gl_ModelViewProjectionMatrix * vec4(position, 1.0);
}
)";

inline constexpr const char* part_vertex = R"(
attribute vec4 place, orientation, shape;  // base and length; quaternion; radius, taper or bow, droop and stamp
attribute vec4 outline;                    // a patch's other widths over the radius, and its cup
attribute vec4 old_place, old_orientation, old_shape, old_outline;
attribute vec4 colour, old_colour;         // with a stamp of their own
attribute vec4 surface;                    // furrows and bands, or lobes and their depth; the plant's foot
uniform float stamp;       // Only what the latest update wrote is still on its way.
uniform float progress;
uniform float pixel_size;  // At unit distance.
varying vec3 position, normal, albedo;
varying vec3 on_blade;  // And the haziness.
varying vec4 pattern;  // The surface; and a blade's place from edge to edge, or a tube's in radii and its clarity.

vec3 rotate(vec4 q, vec3 v) { return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v); }

vec4 bernstein(float t) {
    float s = 1.0 - t;
    return vec4(s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t);
}

vec3 on_patch(vec2 at, float span, vec4 widths, float bow, float droop, float cup) {
    return patch_point(at.x, at.y, span, widths.x, widths.y, widths.z, widths.w, bow, droop, cup);
}

void main() {
    float blend = shape.w == stamp ? progress : 1.0;
    vec4 at = mix(old_place, place, blend);
    vec4 frame = normalize(mix(old_orientation, orientation, blend));
    vec3 size = mix(old_shape.xyz, shape.xyz, blend);
    vec4 v = gl_Vertex;
    on_blade.xy = v.xy;
    pattern = vec4(surface.xy, v.x, 0.0);
#if defined(PATCH)
    vec4 form = mix(old_outline, outline, blend);
    vec4 widths = size.x * vec4(form.x, 1.0, form.y, form.z);
    vec3 local = on_patch(v.xy, at.w, widths, size.y, size.z, form.w);
    local.z += 0.12 * min(wind.x, 2.0) * local.y * sin(8.0 * wind.y + 40.0 * frame.x + 25.0 * frame.y);
    vec2 inner = vec2(v.x, clamp(v.y, 0.02, 0.96));
    vec3 here = on_patch(inner, at.w, widths, size.y, size.z, form.w);
    normal = cross(normalize(on_patch(inner + vec2(0.05, 0.0), at.w, widths, size.y, size.z, form.w) - here),
                   normalize(on_patch(inner + vec2(0.0, 0.02), at.w, widths, size.y, size.z, form.w) - here));
    on_blade.x *= dot(bernstein(v.y), widths) / (0.6 * max(widths.y, widths.z));
#elif defined(OVOID)
    vec3 local = vec3(v.x * size.x, v.z * at.w, v.y * size.x * size.y);
    normal = vec3(v.x * at.w, 2.0 * v.w * size.x, v.y * at.w / size.y);
#elif defined(FACET)
    vec3 local = vec3(v.x * size.x, (v.x * size.y + v.y) * at.w, 0.0);
    normal = vec3(0.0, 0.0, 1.0);
#elif defined(BOX)
    vec3 local = vec3(v.x * size.x, 0.5 * (v.y + 1.0) * at.w, v.z * size.x * size.y);
    normal = v.xyz * vec3(equal(vec3(v.w), vec3(0.0, 1.0, 2.0)));
#else
    // Twigs thinner than a pixel would break up and vanish.
#ifdef DEPTH
    float thinnest = at.w > 0.0 ? 0.3 * shadow_texel.x : 0.0;
#else
    float thinnest = at.w > 0.0 ? max(0.2, -0.5 * size.z) * pixel_size * distance(at.xyz, eye) : 0.0;
#endif
    float radius = max(size.x * mix(1.0, size.y, v.z), size.z > 0.0 ? min(thinnest, size.z * size.x) : thinnest);
#ifdef CYLINDER
    vec3 local = vec3(v.x * radius, v.z * at.w, v.y * radius);
    normal = v.w != 0.0 ? vec3(0.0, v.w, 0.0) : normalize(vec3(v.x * at.w, size.x * (1.0 - size.y), v.y * at.w));
#else
    vec3 local = vec3(v.x * radius, v.z * at.w + max(v.w, 0.0) * min(radius, at.w), v.y * radius);
    normal = v.xwy;
    // Whatever its roll, so that the edges and the bark of one limb run on into the next.
    vec3 heading = rotate(frame, vec3(0.0, 1.0, 0.0));
    frame = heading.y > -0.999 ? normalize(vec4(heading.z, 0.0, -heading.x, 1.0 + heading.y)) : frame;
    pattern.z = (local.y + at.y) / exp2(floor(log2(max(size.x, 1e-9)) + 0.5));
    pattern.w = smoothstep(3.0, 9.0, size.x / max(thinnest, 1e-9));
#endif
#endif
    position = swayed(at.xyz + rotate(frame, local), surface.z);
    on_blade.z = haziness(position);
    normal = rotate(frame, normal);
    vec3 tint = mix(shown_colour(old_colour), shown_colour(colour), colour.w == stamp ? progress : 1.0);
    albedo = pow(max(tint, 0.0), vec3(2.2));
    gl_Position = gl_ModelViewProjectionMatrix * vec4(position, 1.0);
}
)";

inline constexpr const char* part_fragment = R"(
uniform float glow;
varying vec3 position, normal, albedo, on_blade;
varying vec4 pattern;

void main() {
    vec3 n = normalize(normal);
    vec3 surface = albedo;
    float through = 0.0;
#ifdef SHEET
    n = normalize(cross(normalize(dFdx(position)), normalize(dFdy(position))));
#endif
#if defined(SHEET) || defined(FACET)
    n = faceforward(n, position - eye, n);
    through = 0.3 * max(-dot(n, sun), 0.0);
#endif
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
    // Other leaves scatter some sunlight into any shadow.
    float sunlit = SHADOW_TAPS == 0 ? unmapped_sunlight
                                    : 0.2 + 0.8 * unshadowed(position + (3.0 * sun + sign(dot(n, sun)) * 1.5 * n) * shadow_texel.x);
    vec3 light = mix(from_below, from_above, 0.5 + 0.5 * n.y) + sunlit * (sunlight * max(dot(n, sun), 0.0) + through_leaves * through);
    light = mix(light, vec3(0.8 + 0.3 * dot(n, sun)), glow);
    gl_FragColor = vec4(mix(pow(surface * light, vec3(1.0 / 2.2)), horizon, on_blade.z), 1.0);
}
)";

inline constexpr const char* depth_fragment = "void main() {}\n";

inline constexpr const char* impostor_vertex = R"(
varying vec3 in_atlas;  // And the haziness.

void main() {
    in_atlas = vec3(gl_MultiTexCoord0.xy, haziness(gl_Vertex.xyz));
    gl_Position = gl_ModelViewProjectionMatrix * vec4(swayed(gl_Vertex.xyz, gl_MultiTexCoord0.z), 1.0);
}
)";

inline constexpr const char* impostor_fragment = R"(
uniform sampler2D atlas;
varying vec3 in_atlas;

void main() {
    vec4 painted = texture2D(atlas, in_atlas.xy);
    gl_FragColor = vec4(mix(painted.rgb, horizon * painted.a, in_atlas.z), painted.a);
}
)";

inline constexpr const char* landscape_vertex = R"(
varying vec3 position;
varying float facing_sun;

void main() {
    position = gl_Vertex.xyz;
    facing_sun = max(dot(gl_Normal, sun), 0.0);
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
)";

inline constexpr const char* landscape_fragment = R"(
varying vec3 position;
varying float facing_sun;

void main() {
    gl_FragColor = vec4(ground_colour(position, facing_sun), 1.0);
}
)";

inline constexpr const char* backdrop_vertex = R"(
varying vec3 ray;

void main() {
    vec3 in_view = vec3(gl_Vertex.xy / vec2(gl_ProjectionMatrix[0][0], gl_ProjectionMatrix[1][1]), -1.0);
    ray = in_view * mat3(gl_ModelViewMatrix);
    gl_Position = vec4(gl_Vertex.xy, 0.0, 1.0);
}
)";

inline constexpr const char* backdrop_fragment = R"(
uniform vec3 zenith, disc;
uniform float night;
varying vec3 ray;

vec3 sky_colour(vec3 direction) {
    float height = 1.0 - exp(-3.5 * max(direction.y, 0.0));
    float beside = distance(direction, disc);
    vec3 colour = mix(horizon, zenith, height) + sunlight * min(4.0 * height, 1.0) * 0.012 / (beside + 0.03);
    colour = mix(colour, vec3(1.0, 0.97, 0.88), min(20.0 * height, 1.0) * (1.0 - smoothstep(0.012, 0.014, beside)));
#ifdef STARS
    vec3 cell = floor(direction * 160.0);
    float star = max(speckle(cell.xy + 37.0 * cell.z) - 0.985, 0.0) * 60.0;
    colour += night * height * 3.0 * star * (1.0 - smoothstep(0.05, 0.3, distance(direction * 160.0, cell + 0.5)));
#endif
    return colour;
}

void main() {
    vec3 direction = normalize(ray);
    vec3 colour = sky_colour(direction);
#ifdef GROUND
    if (direction.y < -1e-4) colour = ground_colour(eye - direction * (abs(eye.y) / direction.y), sun.y);
#endif
    gl_FragColor = vec4(colour, 1.0);
}
)";

}  // namespace meristem::detail::glsl
