// Where grass and moss grow. The ground's shader and the sprigs that stand on it both go by this. Places are in
// metres.
// NOLINTBEGIN

uniform sampler2D noise;

// The noise is read at three scales. The smaller two are bent, so that no tiles show from afar.
vec2 vast_place(vec2 place) MEMBER {
    return vec2(0.6F * place.x - 0.8F * place.y, 0.6F * place.y + 0.8F * place.x) / 610.0F;
}

vec2 wide_place(vec2 place, vec4 vast) MEMBER {
    return place / 43.0F + 0.5F * vec2(vast.x, vast.y);
}

vec2 near_place(vec2 place) MEMBER {
    vec2 bend = 1.9F * sin(vec2(place.y + 0.4F * place.x, place.x) * 0.013F) + 0.45F * sin(vec2(place.y, place.x - 0.5F * place.y) * 0.047F);
    return vec2(0.8F * place.x + 0.6F * place.y, 0.8F * place.y - 0.6F * place.x) / 7.3F + 0.7F * bend;
}

// Above a half, grass has the ground. `light` is the share of the sky that it sees in summer.
float grassiness(float light, vec4 wide, vec4 near) MEMBER {
    return 0.5F + 3.2F * (light - 0.33F) + 0.9F * (wide.z - 0.5F) + 0.9F * (near.y - 0.5F);
}

// Lush and dry patches. `bare` is the share of the trees that have no leaves.
vec3 grass_tint(vec4 vast, vec4 wide, vec4 near, float bare) MEMBER {
    float dry = smoothstep(0.3F, 0.8F, 0.45F * vast.z + 0.35F * wide.x + 0.2F * near.x + 0.16F * bare);
    return mix(vec3(0.66F, 0.76F, 0.95F), vec3(1.22F, 0.98F, 1.55F), dry) * (0.5F + 0.33F * (vast.w + wide.w + near.z)) *
           mix(vec3(1.0F), vec3(1.0F, 0.85F, 1.15F), bare);
}

// A lawn is pale and even, so that a small green plant stands out from it.
vec3 as_lawn(vec3 albedo) MEMBER {
    return 0.8F * albedo + vec3(0.07F, 0.1F, 0.04F);
}
// NOLINTEND
