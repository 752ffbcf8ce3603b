out vec3 ray;

void main() {
    vec3 in_view = vec3(gl_Vertex.xy / vec2(gl_ProjectionMatrix[0][0], gl_ProjectionMatrix[1][1]), -1.0);
    ray = in_view * mat3(gl_ModelViewMatrix);
    gl_Position = vec4(gl_Vertex.xy, 1.0, 1.0);
}
