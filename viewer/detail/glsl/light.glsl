// How surfaces take the light. The painter compiles this as C++, so a plant is as bright on an impostor as it is
// as geometry. Colours are linear. An `openness` is the share of the sky that a place sees, and how that share
// leans along x and z.
// NOLINTBEGIN

uniform vec3 sun, sunlight, from_below, from_above;
uniform vec3 canopy_glow;  // What leaves scatter into their own shade
uniform float exposure;
uniform float least_sky;

vec3 linear(vec3 shown) MEMBER {
    return shown * shown * (0.8F + 0.2F * shown);
}

vec3 ambient_light(vec3 normal, vec3 openness) MEMBER {
    float sky = max(openness.x + 0.012F * (1.0F - openness.x), least_sky);
    float facing = max(sky + 1.8F * (openness.y * normal.x + openness.z * normal.z), 0.35F * sky);
    return mix(from_below, from_above, 0.5F + 0.5F * normal.y) * facing + canopy_glow * (sqrt(sky) - sky);
}

vec3 lit_solid(vec3 albedo, vec3 normal, vec3 openness, float sunlit) MEMBER {
    return albedo * (ambient_light(normal, openness) + sunlight * (sunlit * max(dot(normal, sun), 0.0F)));
}

// The sun and the sky in a waxy skin.
vec3 sheen(vec3 normal, vec3 to_eye, vec3 openness, float sunlit) MEMBER {
    float glint = max(dot(normal, normalize(sun + to_eye)), 0.0F);
    glint *= glint;
    glint *= glint;
    glint *= glint;
    glint *= glint;
    float grazing = 1.0F - abs(dot(normal, to_eye));
    return sunlight * (0.06F * glint * glint * sunlit) +
           from_above * (openness.x * (0.012F + 0.06F * grazing * grazing * grazing) * (1.0F + normal.y));
}

// The normal faces the eye. What passes through is deeper in colour, and through a leaf it is yellower.
vec3 lit_sheet(vec3 albedo, vec3 normal, vec3 openness, float sunlit, float leafiness) MEMBER {
    vec3 through = albedo * mix(vec3(0.45F), vec3(0.95F, 0.8F, 0.35F), leafiness);
    return lit_solid(albedo * 0.8F, normal, openness, sunlit) + lit_solid(through, -normal, openness, sunlit);
}

// An underside is paler and duller.
vec3 lit_leaf(vec3 albedo, vec3 upper_normal, vec3 to_eye, vec3 openness, float sunlit) MEMBER {
    float is_upper = dot(upper_normal, to_eye) > 0.0F ? 1.0F : 0.0F;
    vec3 normal = upper_normal * (2.0F * is_upper - 1.0F);
    vec3 seen = mix(albedo, vec3(albedo.y), 0.1F - 0.06F * is_upper);
    // A leaf deep in a crown is darker than the space round it, since it lies among others on its shoot.
    seen *= 0.68F + 0.42F * sqrt(max(openness.x, least_sky));
    return lit_sheet(seen, normal, openness, sunlit, 1.0F) + sheen(normal, to_eye, openness, sunlit) * (0.3F + 0.7F * is_upper);
}

// By the shade that a card's texture gives: lighter leaves are yellower, and the darkest texels are twigs.
vec3 card_albedo(vec3 albedo, float shade) MEMBER {
    return mix(vec3(0.05F, 0.035F, 0.022F), albedo * (vec3(0.5F + shade, 1.0F, 1.0F) * 2.0F * shade), smoothstep(0.06F, 0.2F, shade));
}

// The curve of a photographic film, as Hejl and Burgess-Dawson fitted it. It gives colours as they are shown.
vec3 toned(vec3 light) MEMBER {
    // Film shows greens as paler and more olive than they are.
    float green = least_sky > 0.0F ? 0.0F : max(light.y - max(light.x, light.z), 0.0F);
    vec3 x = (light + vec3(0.17F, -0.1F, 0.07F) * green) * exposure;
    return 1.05F * x * (6.2F * x + 0.5F) / (x * (6.2F * x + 1.7F) + 0.05F);
}
// NOLINTEND
