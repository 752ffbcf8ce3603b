// Every form but tubes and cards.

#include "instance.glsl"

out vec4 on_part;  // A patch's place across, by its widest and by its own width there, and along; or an ovoid's place
flat out vec2 pattern;

#ifdef PATCH
#include "patch_point"

vec3 on_patch(vec2 at, Piece piece, vec4 widths) {
    return patch_point(at.x, at.y, piece.span, widths.x, widths.y, widths.z, widths.w, piece.size.y, piece.size.z, piece.form.w);
}
#endif

#ifdef OVOID
// Out from the axis and along it, at this height on a unit sphere. A fruit is hollow at both ends, and widest
// towards its stalk.
vec2 profile(float angle, float cavity) {
    float out_share = cos(angle);
    float hollow = cavity * exp(-9.0 * out_share * out_share) * (angle < 0.0 ? 1.0 : 0.6);
    return vec2(out_share * (1.0 - 0.2 * cavity * sin(angle)), sin(angle) * (1.0 + 0.15 * cavity - hollow));
}
#endif

void main() {
    Piece piece = blended_piece();
    vec4 v = gl_Vertex;
    vec3 size = piece.size;
    pattern = surface.xy;
    on_part = vec4(0.0);
#if defined(PATCH)
    vec4 widths = size.x * vec4(piece.form.x, 1.0, piece.form.y, piece.form.z);
    vec3 local = on_patch(v.xy, piece, widths);
    on_part.xyz = vec3(local.x / (0.6 * max(widths.y, widths.z)), v.xy);
    local.z += flutter(piece) * local.y;
    vec2 inner = vec2(v.x, clamp(v.y, 0.02, 0.96));
    vec3 here = on_patch(inner, piece, widths);
    normal = cross(normalize(on_patch(inner + vec2(0.05, 0.0), piece, widths) - here),
                   normalize(on_patch(inner + vec2(0.0, 0.02), piece, widths) - here));
#elif defined(OVOID)
    float cavity = piece.form.x;
    vec2 at = profile(v.z, cavity);
    vec2 way = profile(v.z + 0.01, cavity) - profile(v.z - 0.01, cavity);
    vec3 local = vec3(v.x * at.x * size.x, 0.5 * (at.y + 1.0) * piece.span, v.y * at.x * size.x * size.y);
    normal = normalize(vec3(v.x * way.y * piece.span, -2.0 * way.x * size.x, v.y * way.y * piece.span / size.y));
    on_part = vec4(v.xy * at.x, v.z, cavity);
    pattern = fract(piece.frame.xz * 7.0);
#elif defined(FACET)
    vec3 local = vec3(v.x * size.x, (v.x * size.y + v.y) * piece.span, 0.0);
    normal = vec3(0.0, 0.0, 1.0);
#elif defined(BOX)
    vec3 local = vec3(v.x * size.x, 0.5 * (v.y + 1.0) * piece.span, v.z * size.x * size.y);
    normal = v.xyz * vec3(equal(vec3(v.w), vec3(0.0, 1.0, 2.0)));
#else
    float radius = widened(size.x * mix(1.0, size.y, v.z), piece);
    vec3 local = vec3(v.x * radius, v.z * piece.span, v.y * radius);
    normal = v.w != 0.0 ? vec3(0.0, v.w, 0.0) : normalize(vec3(v.x * piece.span, size.x * (1.0 - size.y), v.y * piece.span));
#endif
    normal = rotate(piece.frame, normal);
    finish(piece.base + rotate(piece.frame, local));
}
