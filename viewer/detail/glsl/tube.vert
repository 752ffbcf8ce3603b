// A tube along a cubic curve. A vertex is its angle, its ring's place, and which ring: -1 closes the base, 0 is on
// the side, and 1 and 2 close the end. The end's kinds are those of TubeEnd.

#include "instance.glsl"
#include "swelling.glsl"

uniform vec4 plant_foot;  // And how much wider it is
out vec3 tangent;
centroid out vec4 on_bark;  // Turns round the axis, distance from the foot, radius, and the shade of a crotch
centroid out vec3 on_face;  // On the face of an end: the place across it, and its kind
flat out vec3 pattern;

float swell_at(float angle, float along, float from_host, float height, float radius) {
    float swell = collar(joint.y, from_host, radius);
#ifdef BARK
    swell *= fluting(angle, along, radius, plant_foot);
#ifdef FOOT
    swell += buttresses(angle, height / radius, plant_foot);
#endif
#endif
    return swell;
}

void main() {
    Piece piece = blended_piece();
    float angle = gl_Vertex.x;
    float ring = gl_Vertex.z;
    float span = max(piece.span, 1e-30);
    bool is_joined = joint.w == 1.0;

    // Rings crowd where the shape changes fastest: at a collar, and at the foot.
    float t = gl_Vertex.y;
    if (joint.y > 0.0 && -joint.x < span) {
        float first = is_joined ? 0.0 : clamp((-joint.x - 1.5 * piece.size.x) / span, 0.0, 0.5);
        t = first + (1.0 - first) * pow(t + 1e-9, clamp(log2(span / (4.0 * piece.size.x)), 1.0, 3.0));
    }
    float sunk = 0.0;
#ifdef FOOT
    if (joint.w == 2.0) {
        sunk = max(0.25 - gl_Vertex.y, 0.0) * 5.0 * piece.size.x;
        t = pow(max(gl_Vertex.y - 0.25, 1e-9) / 0.75, 1.5);
    }
#endif
    if (ring < 0.0) t = 0.0;

    vec4 slopes = piece.form;
    vec2 aside = slopes.xy * (t * (1.0 - t) * (1.0 - t)) - slopes.zw * (t * t * (1.0 - t));
    vec2 slope = slopes.xy * ((1.0 - t) * (1.0 - 3.0 * t)) + slopes.zw * (t * (3.0 * t - 2.0));
    tangent = rotate(piece.frame, normalize(vec3(slope.x, 1.0, slope.y)));
    vec3 centre = piece.base + rotate(piece.frame, vec3(aside.x, t, aside.y) * piece.span) - tangent * sunk;
    float radius = widened(piece.size.x * mix(1.0, piece.size.y, t), piece);

    // The frame depends on the tangent alone, so the edges and the bark of one limb run on into the next.
    float pole = rotate(piece.frame, vec3(0.0, 1.0, 0.0)).y > -0.5 ? 1.0 : -1.0;
    vec3 up = pole * tangent;
    vec4 ring_frame = normalize(vec4(up.z, 0.0, -up.x, 1.001 + up.y));
    vec3 out_way = rotate(ring_frame, vec3(cos(angle), 0.0, pole * sin(angle)));

    float along = distance(centre, plant_foot.xyz) * (sunk > 0.0 ? -1.0 : 1.0);
    float from_host = joint.x + t * span;
    float height = centre.y - plant_foot.y;
    float unit = max(radius, 1e-30);
    float swell = swell_at(angle, along, from_host, height, unit);
    normal = out_way;
#ifdef BARK
    float nudge = 0.1 * unit;
    normal -= tangent * 10.0 * (swell_at(angle, along + nudge, from_host + nudge, height + nudge, unit) - swell);
    normal -= cross(out_way, tangent) * 10.0 * (swell_at(angle + 0.1, along, from_host, height, unit) / swell - 1.0);
#endif
    vec3 point = centre + out_way * (radius * swell);

    float end = joint.z;
    on_face = vec3(0.0);
    if (ring < 0.0) {
        point = is_joined ? centre - tangent * (0.2 * radius) : centre;
        if (joint.w == 0.0 && joint.y == 0.0) normal = -tangent;
    } else if (ring > 0.0 && end == 0.0) {
        vec2 dome = ring == 1.0 ? vec2(0.7071) : vec2(0.0, 1.0);
        point = centre + out_way * (radius * swell * dome.x) + tangent * (min(radius, span) * dome.y);
        normal = out_way * dome.x + tangent * dome.y;
    } else if (ring > 0.0 && end == 1.0) {
        if (ring == 2.0) point = centre + tangent * (0.2 * radius);
    } else if (ring > 0.0) {
        if (ring == 2.0) point = centre;
        normal = tangent;
        on_face = vec3(vec2(cos(angle), sin(angle)) * (2.0 - ring), end);
    }
    if (end == 3.0 && gl_Vertex.y == 1.0 && ring < 2.0) point += tangent * (min(radius, 0.3 * span) * (0.7 * sin(angle + 9.0 * piece.frame.x) + 0.4 * sin(4.0 * angle)));

    float crotch = 1.0 - min(joint.y, 0.45) * exp(-max(from_host, 0.0) / unit);
#ifdef FOOT
    crotch *= 1.0 - 0.5 * exp(-1.5 * max(height, 0.0) / unit);
#endif
    on_bark = vec4(angle / 6.2831853, along, radius, crotch);
    pattern = vec3(surface.xy, surface.w);
    finish(point);
}
