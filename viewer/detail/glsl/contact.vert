out vec3 on_patch;  // And the haziness

void main() {
    on_patch = vec3(gl_MultiTexCoord0.xy, haziness(gl_Vertex.xyz));
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
