// A card of foliage: arched along its length and folded along its middle. A vertex is its place across and along.

#include "instance.glsl"

out vec3 side;
out vec2 on_card;

void main() {
    Piece piece = blended_piece();
    vec2 v = gl_Vertex.xy;
    float turned = piece.size.z * v.y;
    vec3 local = vec3(v.x * piece.size.x, v.y * piece.span * vec2(1.0 - turned * turned / 6.0, -0.5 * turned));
    local.z += piece.size.y * piece.size.x * (abs(v.x) - gl_Vertex.z) + flutter(piece) * local.y;
    normal = rotate(piece.frame, vec3(0.0, turned, 1.0 - 0.5 * turned * turned));
    side = rotate(piece.frame, vec3(piece.form.y, 0.0, 0.0));
    on_card = vec2(0.5 + 0.5 * v.x * piece.form.y, v.y);
    finish(piece.base + rotate(piece.frame, local));
}
