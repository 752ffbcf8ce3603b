// What the vertex shaders of all pieces share. See WorldPart for the lanes.

#include "colours.glsl"

in vec4 place, orientation, shape, outline, colour, surface, joint;
in vec4 old_place, old_orientation, old_shape, old_outline, old_tint;
uniform float stamp;  // Only what the latest update wrote is still on its way.
uniform float progress;
uniform vec3 shadow_texel;
centroid out vec3 position, normal, albedo, openness;
out float hazy;

struct Piece {
    vec3 base;
    float span;
    vec4 frame;
    vec3 size;
    vec4 form;
};

Piece blended_piece() {
    float blend = shape.w == stamp ? progress : 1.0;
    vec4 at = mix(old_place, place, blend);
    return Piece(at.xyz, at.w, normalize(mix(old_orientation, orientation, blend)), mix(old_shape.xyz, shape.xyz, blend),
                 mix(old_outline, outline, blend));
}

vec3 rotate(vec4 q, vec3 v) {
    return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}

// Twigs thinner than a pixel would break up and vanish.
float widened(float radius, Piece piece) {
#ifdef DEPTH
    float thinnest = 0.3 * shadow_texel.x;
#else
    float thinnest = max(0.2, -0.5 * piece.size.z) * pixel_size * distance(piece.base, eye);
#endif
    if (piece.size.z > 0.0) thinnest = min(thinnest, piece.size.z * piece.size.x);
    return piece.span > 0.0 ? max(radius, thinnest) : 0.0;
}

float flutter(Piece piece) {
    return wind.x == 0.0 ? 0.0 : 0.12 * min(wind.x, 2.0) * sin(8.0 * wind.y + 40.0 * piece.frame.x + 25.0 * piece.frame.y);
}

void finish(vec3 point) {
    position = swayed(point, surface.z);
    gl_Position = gl_ModelViewProjectionMatrix * vec4(position, 1.0);
#ifndef DEPTH
    hazy = haziness(position);
    openness = openness_at(point);
    albedo = linear(mix(shown_colour(old_tint), shown_colour(colour), colour.w == stamp ? progress : 1.0));
#endif
}
