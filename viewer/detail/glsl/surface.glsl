// What the fragment shaders of all pieces share.

#include "shadows.glsl"

uniform float glow;
// Without `centroid`, a twig thinner than a pixel would be shaded by values from beside it.
centroid in vec3 position, normal, albedo, openness;
in float hazy;

void finish(vec3 light, vec3 facing) {
    gl_FragColor = vec4(mix(mix(toned(light), sqrt(albedo) * (0.88 + 0.12 * dot(facing, sun)), glow), haze_colour, hazy), 1.0);
}
