// The face of a cutaway: dark humus, brown topsoil and paler subsoil. The normal's y is the depth, over the roots'.

uniform sampler2D soil, noise;
uniform vec4 cut;
uniform float root_depth;
in vec3 position, normal;

void main() {
    // Never so fine that it looks flat, whatever the unit of length is.
    vec2 place = vec2(dot(position.xz, vec2(cut.z, -cut.x)), position.y - dot(cut, vec4(position, 1.0))) / max(metre, 0.4 * root_depth);
    vec4 patches = texture(noise, place * vec2(0.11, 0.3));
    float depth = normal.y * (0.7 + 0.6 * patches.x);
    vec3 layer = mix(vec3(0.3, 0.28, 0.27), vec3(0.62, 0.56, 0.52), smoothstep(0.03, 0.16, depth));
    layer = mix(layer, vec3(1.05, 0.92, 0.7), smoothstep(0.45, 0.9, depth)) * (0.75 + 0.5 * patches.z);
    vec3 grains = texture(soil, place).rgb;
    vec3 light = grains * grains * layer * (from_above + 0.3 * sunlight);
    gl_FragColor = vec4(mix(toned(light), haze_colour, haziness(position)), 1.0);
}
