// A vertex's colour and light.

uniform vec2 value_range;
uniform vec3 colour_scale[5];
uniform sampler3D sky_light;
uniform vec3 sky_corner, sky_scale;

// A green of -1 marks an attribute's value, which is in the red.
vec3 shown_colour(vec4 given) {
    if (given.g != -1.0) return max(given.rgb, 0.0);
    float spread = value_range.y - value_range.x;
    float stop = 4.0 * (spread > 0.0 ? clamp((given.r - value_range.x) / spread, 0.0, 1.0) : 0.5);
    vec3 result = colour_scale[0];
    for (int i = 1; i < 5; ++i) result = mix(result, colour_scale[i], clamp(stop - float(i - 1), 0.0, 1.0));
    return result;
}

vec3 openness_at(vec3 place) {
    vec3 texel = textureLod(sky_light, ((place - sky_corner) * sky_scale).xzy, 0.0).rgb;
    return vec3(texel.r, texel.gb - 128.0 / 255.0);
}
