// How much wider wood is than its limb. Each depends on the place alone, so it runs on from limb to limb. Insects
// are seated by the same text, compiled as C++. `foot` has the plant's place and its flare.
// NOLINTBEGIN

// Inside its host a branch narrows, or the rim of a thick one would stand out.
float collar(float swell, float from_host, float radius) MEMBER {
    float inside = min(from_host, 0.0F) / radius;
    return (1.0F + swell * exp(-max(from_host, 0.0F) / (1.3F * radius))) * (0.55F + 0.45F / (1.0F + 0.5F * inside * inside));
}

float fluting(float angle, float along, float radius, vec4 foot) MEMBER {
    float twist = along + 3.0F * foot.x + 5.0F * foot.z;
    return 1.0F + smoothstep(0.02F, 0.15F, radius) * (0.035F * sin(2.0F * angle + 0.9F * twist) + 0.025F * sin(3.0F * angle - 1.7F * twist) +
                                                      0.03F * sin(4.0F * angle + 2.3F * twist) * sin(angle + 3.7F * twist));
}

float buttresses(float angle, float radii_up, vec4 foot) MEMBER {
    float seed = 3.0F * foot.x + 5.0F * foot.z;
    float ridge = 0.5F + 0.5F * sin(5.0F * angle + seed + 1.1F * sin(2.0F * angle + 2.0F * seed));
    ridge *= ridge * (0.75F + 0.35F * sin(angle + 3.0F * seed));
    float butt = exp(-0.6F * max(radii_up, -1.0F));
    float spur = exp(-2.2F * max(radii_up, -0.3F));
    return foot.w * (1.0F - smoothstep(1.5F, 3.5F, radii_up)) * (0.6F * butt + ridge * (0.8F * butt + 0.9F * spur));
}
// NOLINTEND
