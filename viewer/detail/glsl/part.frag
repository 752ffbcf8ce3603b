#include "surface.glsl"

uniform sampler2D noise;
in vec4 on_part;
flat in vec2 pattern;

void main() {
    vec3 to_eye = normalize(eye - position);
#ifdef SHEET
    vec3 n = normalize(cross(normalize(dFdx(position)), normalize(dFdy(position))));
#else
    vec3 n = normalize(normal);
#endif
    vec3 facing = faceforward(n, -to_eye, n);
    float sunlit = sunlit_surface(position, n, openness);
#if defined(BLADE)
    // Lobes slant towards the tip, as the veins do.
    float lobe = abs(sin(3.14159 * (pattern.x * on_part.z - (0.5 + 0.1 * pattern.x) * abs(on_part.y))));
    if (pattern.y > 0.0 && abs(on_part.y) > 1.0 - pattern.y * (1.0 - lobe)) discard;
    float midrib = 1.0 - smoothstep(0.03, 0.09, abs(on_part.x));
    float veins = smoothstep(0.40, 0.5, abs(fract(7.0 * on_part.z - 1.4 * abs(on_part.x)) - 0.5));
    vec3 leaf = albedo * (0.75 + 0.35 * on_part.z) * (1.0 + 0.55 * midrib + 0.2 * veins);
    finish(lit_leaf(leaf, n, to_eye, openness, sunlit), facing);
#elif defined(PATCH)
    float tooth = abs(2.0 * fract(0.5 * pattern.x * (on_part.y + 1.0)) - 1.0);
    if (on_part.z > 1.0 - pattern.y * tooth && pattern.y > 0.0) discard;
    vec3 petal = albedo * (0.75 + 0.35 * on_part.z) * (1.0 - 1.5 * pattern.y * tooth * tooth);
    finish(lit_sheet(petal, facing, openness, sunlit, 0.0), facing);
#elif defined(SHEET) || defined(FACET)
    finish(lit_sheet(albedo, facing, openness, sunlit, 0.0), facing);
#elif defined(OVOID)
    // A fruit is streaked, and yellow-green on one cheek and round its stalk.
    float streak = texture(noise, pattern + 0.1 * normalize(on_part.xy + 1e-6) + vec2(0.0, 0.012 * on_part.z)).w;
    float pale = smoothstep(0.5, 1.3, streak + 0.4 * on_part.x + smoothstep(1.0, 1.4, -on_part.z));
    vec3 skin = mix(albedo, vec3(0.42, 0.4, 0.06), min(3.0 * on_part.w, 0.85) * pale);
    skin *= 1.0 - min(2.0 * on_part.w, 0.85) * smoothstep(1.2, 1.55, abs(on_part.z));
    float glint = pow(max(dot(n, normalize(sun + to_eye)), 0.0), 90.0);
    finish(lit_solid(skin, n, openness, sunlit) + sheen(n, to_eye, openness, sunlit) + sunlight * (0.25 * glint * sunlit), n);
#else
    finish(lit_solid(albedo, n, openness, sunlit), n);
#endif
}
