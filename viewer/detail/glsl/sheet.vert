#include "colours.glsl"

uniform vec4 drift;  // For each unit of time, and the present
centroid out vec3 position, normal, albedo, openness;
out float hazy;
out vec4 on_part;
flat out vec2 pattern;

void main() {
    position = gl_Vertex.xyz + drift.xyz * (gl_Vertex.w - drift.w);
    normal = vec3(0.0, 1.0, 0.0);
    openness = vec3(1.0, 0.0, 0.0);
    on_part = vec4(0.0);
    pattern = vec2(0.0);
    hazy = haziness(position);
    // A broad face in full sun would wash out.
    albedo = 0.8 * linear(shown_colour(gl_Color));
    gl_Position = gl_ModelViewProjectionMatrix * vec4(position, 1.0);
}
