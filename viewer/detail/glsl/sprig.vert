// A card of the undergrowth. A vertex is its root and the distance at which it has shrunk away.

out vec3 position, in_shade, in_sun;
out vec3 on_card;  // And the haziness

void main() {
    float grown = 1.0 - smoothstep(0.7, 1.0, distance(gl_Vertex.xyz, eye) / gl_Vertex.w);
    vec3 offset = gl_MultiTexCoord1.xyz * grown;
    offset.x += 0.15 * wind.x * offset.y * sin(3.0 * wind.y + (2.0 * gl_Vertex.x + gl_Vertex.z) / metre);
    position = gl_Vertex.xyz + offset;
    vec3 openness = vec3(gl_MultiTexCoord0.z, 0.0, 0.0);
    in_shade = gl_MultiTexCoord2.rgb * ambient_light(vec3(0.0, 1.0, 0.0), openness);
    in_sun = gl_MultiTexCoord2.rgb * sunlight * (0.3 + 0.6 * abs(dot(gl_Normal, sun)));
    on_card = vec3(gl_MultiTexCoord0.xy, haziness(position));
    gl_Position = gl_ModelViewProjectionMatrix * vec4(position, 1.0);
}
