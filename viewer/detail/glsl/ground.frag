// GROUND is the number of an appearance::Ground. With NEAR_GROUND, single leaves and blades can be made out.

#include "shadows.glsl"
#include "undergrowth.glsl"

uniform sampler2D ground_map, turf, leaf_litter, needle_litter, soil;
uniform vec4 ground_area;  // Its corner, and one over its sides
uniform vec4 cut;          // The plane in front of which the soil is gone
uniform float bare;
uniform vec3 mean_soil, mean_turf, mean_leaves, mean_needles;
in vec3 position, normal;

vec3 squared(vec3 colour) {
    return colour * colour;
}

// Sharper than is safe from shimmer, since a slanting view blurs the ground most across the line of sight.
// Farther off, only the tiles themselves would show.
vec4 tile(sampler2D texels, vec2 place, vec3 mean) {
#ifdef NEAR_GROUND
    return mix(texture(texels, place, -1.3), vec4(mean, 0.6), min(14.0 * pixel_size * distance(position, eye) / metre, 0.9));
#else
    return vec4(mean, 0.6);
#endif
}

void main() {
#ifdef CUTAWAY
    if (dot(cut, vec4(position, 1.0)) > 0.0) discard;
#endif
    vec4 map = textureLod(ground_map, (position.xz - ground_area.xy) * ground_area.zw, 0.0);
    vec2 place = position.xz / metre;
    vec3 n = normal;
#if GROUND == 3
    vec3 albedo = vec3(0.3, 0.29, 0.26);
#else
    vec4 vast = texture(noise, vast_place(place), -1.0);
    vec4 wide = texture(noise, wide_place(place, vast), -0.5);
    vec4 near = texture(noise, near_place(place), -0.5);
    n.xz += 0.9 * (near.zx - 0.5) + 0.5 * (wide.yz + vast.xy - 1.0);
    // So that the tiles do not line up.
    place += 0.6 * sin(0.23 * place.yx + vec2(0.0, 0.09 * place.y)) + 0.08 * sin(1.23 * place.yx);
#if GROUND == 2
    vec3 albedo = squared(tile(soil, place, mean_soil).rgb) * (0.6 + 0.4 * (wide.z + near.y));
#else
    vec4 blades = tile(turf, place / 1.3, mean_turf);
    vec4 leaves = tile(leaf_litter, place / 1.5, mean_leaves);
    vec4 needles = tile(needle_litter, place / 1.1, mean_needles);
    vec4 litter = mix(leaves, needles, smoothstep(0.4, 0.6, map.b + 0.9 * (near.x - 0.5) + 0.8 * (0.7 - leaves.a)));
    float moss = smoothstep(0.57, 0.74, 0.55 * wide.w + 0.45 * near.z + 0.12 * map.b + 0.4 * (0.6 - litter.a));
    vec3 floor_colour = mix(squared(litter.rgb) * vec3(0.74, 0.84, 0.95) * (0.45 + 0.6 * near.y + 0.5 * wide.y), squared(blades.rgb) * vec3(0.75, 0.7, 0.55) * (0.2 + 1.2 * near.w), 0.85 * moss);
    // From afar, single tufts merge into a gradual edge.
    float edge = 0.15 + min(4.0 * pixel_size * distance(position, eye) / metre, 0.4);
    float grass = smoothstep(0.5 - edge, 0.5 + edge, grassiness(map.g, wide, near) + 0.6 * (blades.a - litter.a));
    vec3 sward = squared(blades.rgb) * grass_tint(vast, wide, near, bare);
#if GROUND == 0
    // Dark tussocks, in patches and along the edge of the shade.
    float rank = 0.5 * wide.y + 0.5 * vast.y + 0.35 * (1.0 - map.g);
    sward *= mix(vec3(1.0), vec3(0.62, 0.72, 0.66), smoothstep(1.04, 1.22, near.w + rank));
#endif
    vec3 albedo = mix(floor_colour, sward, grass);
#if GROUND == 1
    albedo = as_lawn(albedo);
#endif
#endif
#endif
    vec3 light = lit_solid(albedo, normalize(n), vec3(map.r, 0.0, 0.0), sunlit_ground(position));
    gl_FragColor = vec4(mix(toned(light), haze_colour, haziness(position)), 1.0);
}
