#include "mask.glsl"

in vec2 on_card;

#ifdef DEPTH
void main() {
    masked(on_card);
}
#else
#include "surface.glsl"

in vec3 side;

void main() {
    vec4 texel = masked(on_card);
    vec2 tilt = 2.0 * texel.gb - 1.0;
    vec3 n = normalize(normal + side * tilt.x + cross(normal, side) * tilt.y);
    float sunlit = sunlit_surface(position, normal, openness);
    vec3 leaf = least_sky > 0.0 ? albedo : card_albedo(albedo, texel.r);
    finish(lit_leaf(leaf, n, normalize(eye - position), openness, sunlit), n);
}
#endif
