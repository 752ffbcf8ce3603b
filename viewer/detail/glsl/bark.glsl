// What bark is like at one place. The painter compiles this as C++ too. Lengths are in metres.
// NOLINTBEGIN

uniform sampler2D bark, old_bark, noise;
uniform vec3 old_colour;
uniform vec2 old_reach;  // One over the radius at which old bark forms, and over the height that it gets to

struct BarkPlace {
    vec3 from_foot;
    vec2 on_axis;  // In turns round it, and along it
    float radius;
    float pixel;
};

struct BarkPoint {
    vec3 albedo;
    vec2 slope;
    float shade;  // Below 1 in a furrow
};

// The tile goes round 2 ^ level times. On thinner wood it goes round once, and shrinks along it too.
vec4 bark_at_level(sampler2D pattern, BarkPlace place, float level) MEMBER {
    float times = exp2(level);
    vec2 scale = vec2(max(times, 1.0F), max(1.0F / times, 1.0F) / 1.28F);
    return textureLod(pattern, place.on_axis * scale, log2(place.pixel * scale.x * 60.0F / place.radius));
}

// The level follows the radius, and changes along a ragged line, so no seam shows.
vec4 bark_texel(sampler2D pattern, BarkPlace place, float ragged) MEMBER {
    float level = max(log2(place.radius * 9.8F), -3.0F);
    float lower = floor(level);
    return mix(bark_at_level(pattern, place, lower), bark_at_level(pattern, place, lower + 1.0F),
               smoothstep(0.46F, 0.54F, level - lower + 0.8F * (ragged - 0.5F)));
}

// `pattern` has the strengths of the relief and of the marks, and 1 for dead wood.
BarkPoint bark_point(BarkPlace place, vec3 albedo, vec3 pattern) MEMBER {
    vec3 p = place.from_foot;
    vec4 blotch = textureLod(noise, vec2(p.x + 0.7F * p.z, 0.5F * p.y + 0.4F * p.z) * 0.55F, log2(place.pixel * 110.0F));
    vec4 speck = textureLod(noise, vec2(p.x - 0.8F * p.z, p.y + 0.3F * p.z) * 2.9F, log2(place.pixel * 600.0F));
    vec4 texel = bark_texel(bark, place, blotch.z);
    float grown = smoothstep(0.008F, 0.05F, place.radius);
    float relief = min(0.6F * grown + 0.8F * pattern.x, 1.0F);
    albedo *= (1.0F - min(pattern.y * texel.y * (0.3F + 1.7F * blotch.y), 0.94F)) / (1.0F + 0.6F * albedo.y);

    // It starts in the fissures.
    vec4 old = bark_texel(old_bark, place, blotch.z);
    float age = smoothstep(0.6F, 1.3F, place.radius * old_reach.x) * max(1.0F - p.y * old_reach.y, 0.0F);
    float is_old = smoothstep(0.0F, 0.25F, 1.75F * age - 0.2F - 0.9F * old.x - 1.2F * (blotch.x - 0.5F)) * min(6.0F * age, 1.0F);
    texel = mix(texel, old, is_old);
    albedo = mix(albedo, old_colour, is_old);
    relief = mix(relief, 1.0F, is_old);

    // Lichen on the ridges, algae down the trunk, moss at the foot, and silver where dead bark has gone.
    float lichen = smoothstep(0.62F, 0.72F, 0.5F * blotch.z + 0.25F * (blotch.w + speck.z) + 0.25F * (texel.x - 0.5F) + 0.2F * (blotch.x - 0.5F));
    albedo = mix(albedo, max(albedo, vec3(0.17F, 0.2F, 0.13F)), 0.5F * grown * lichen);
    albedo *= mix(vec3(1.0F), vec3(0.74F, 0.86F, 0.62F), grown * smoothstep(0.45F, 0.8F, blotch.y)) * (0.55F + 0.4F * blotch.x + 0.5F * speck.w);
    float damp = 1.0F - smoothstep(0.0F, 5.0F * place.radius, p.y);
    float moss = grown * smoothstep(0.0F, 0.2F, damp * 0.75F + 1.2F * (blotch.y - 0.5F) + 0.6F * (blotch.w + speck.z - 1.0F) - 0.5F) * min(4.0F * damp, 1.0F);
    albedo = mix(albedo, vec3(0.1F, 0.14F, 0.03F) * (speck.w * (0.4F + speck.w)), 0.92F * moss);
    float bare = pattern.z * smoothstep(0.48F, 0.54F, blotch.z);
    albedo = mix(albedo, vec3(0.3F, 0.28F, 0.25F), bare);
    relief *= 1.0F - 0.7F * max(bare, 0.6F * moss);

    float shade = mix(1.0F, 2.0F * texel.x, relief);
    return BARK_POINT(albedo * shade, (vec2(texel.z, texel.w) - 0.5F) * (4.0F * min(1.5F * relief, 1.0F)), shade);
}
// NOLINTEND
