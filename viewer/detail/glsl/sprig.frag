#include "mask.glsl"
#include "shadows.glsl"

uniform vec4 cut;
in vec3 position, in_shade, in_sun;
in vec3 on_card;

void main() {
#ifdef CUTAWAY
    if (dot(cut, vec4(position, 1.0)) > 0.0) discard;
#endif
    vec3 colour = masked(on_card.xy).rgb;
    gl_FragColor = vec4(mix(toned(colour * colour * (in_shade + in_sun * sunlit_ground(position))), haze_colour, on_card.z), 1.0);
}
