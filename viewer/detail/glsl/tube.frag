#include "surface.glsl"
#ifdef BARK
#include "bark.glsl"
#endif

uniform vec4 plant_foot;
in vec3 tangent;
centroid in vec4 on_bark;
centroid in vec3 on_face;
flat in vec3 pattern;

// Sawn wood is pale, with rings and a darker heart. Broken and dead wood has weathered.
vec3 face_colour(vec3 rim) {
    float out_share = length(on_face.xy);
    float rings = on_bark.z / metre * 250.0 * out_share + 0.3 * sin(3.0 * on_face.x + 2.0 * on_face.y);
    float late_wood = mix(smoothstep(0.5, 1.0, fract(rings)), 0.25, min(2.0 * fwidth(rings), 1.0));
    vec3 wood = mix(vec3(0.5, 0.33, 0.16), vec3(0.68, 0.55, 0.34), smoothstep(0.35, 0.65, out_share)) * (1.0 - 0.35 * late_wood);
    if (on_face.z > 2.5 || pattern.z > 0.0) wood = vec3(0.2, 0.17, 0.13) * (0.3 + out_share);
    return mix(wood, 0.6 * rim, smoothstep(0.88, 0.92, out_share));
}

void main() {
    vec3 n = normalize(normal);
    float sunlit = sunlit_surface(position, n, openness);
#ifdef BARK
    float seed = fract(0.37 * plant_foot.x + 0.73 * plant_foot.z);
    float pixel = pixel_size * distance(position, eye);
    BarkPlace place = BarkPlace((position - plant_foot.xyz) / metre + vec3(9.0 * seed, 0.0, 0.0),
                                vec2(on_bark.x, on_bark.y / metre) + seed, max(on_bark.z, 1e-9) / metre, pixel / metre);
    BarkPoint point = bark_point(place, albedo, pattern);
    vec3 skin = point.albedo;
    if (on_face.z < 1.0) {
        n = normalize(n - cross(n, tangent) * point.slope.x - tangent * point.slope.y);
        sunlit *= min(0.2 + point.shade, 1.0);
    }
#else
    vec3 skin = albedo;
#endif
    vec3 face = face_colour(skin);
    if (on_face.z >= 1.0 && least_sky == 0.0) skin = face;
    finish(lit_solid(skin * on_bark.w, n, openness, sunlit), n);
}
