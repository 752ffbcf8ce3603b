// The share of the sun that reaches a place.

#ifndef SHADOW_TAPS
#define SHADOW_TAPS 0
#endif
uniform sampler2DShadow shadow_map;
uniform sampler2D ground_shade;
uniform mat4 to_shadow_map;
uniform vec3 shadow_texel;  // Its side in the world, and in the map

float unshadowed(vec3 place, float softness) {
    vec3 at = (to_shadow_map * vec4(place, 1.0)).xyz;
    at.z = min(at.z, 0.9999);
    if (SHADOW_TAPS == 1) return texture(shadow_map, at);
    vec3 a = vec3(shadow_texel.yz * vec2(1.0, 0.4) * softness, 0.0);
    vec3 b = vec3(shadow_texel.yz * vec2(-0.4, 1.0) * softness, 0.0);
    return 0.25 * (texture(shadow_map, at + a) + texture(shadow_map, at - a) + texture(shadow_map, at + b) + texture(shadow_map, at - b));
}

// With no map, the openness stands in.
float sunlit_surface(vec3 place, vec3 normal, vec3 openness) {
#if SHADOW_TAPS == 0
    return max(openness.x * openness.x, least_sky * 0.5);
#else
    return max(unshadowed(place + (3.0 * sun + sign(dot(normal, sun)) * 1.5 * normal) * shadow_texel.x, 0.9), least_sky * 0.5);
#endif
}

float sunlit_ground(vec3 place) {
#ifdef PAINTED_SHADOWS
    return 1.0 - textureLod(ground_shade, (to_shadow_map * vec4(place, 1.0)).xy, 0.0).r;
#else
    return unshadowed(place + sun * shadow_texel.x, 1.8);
#endif
}
