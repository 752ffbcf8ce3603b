out vec4 in_atlas;  // And the haziness, and what makes up for a change of exposure

void main() {
    in_atlas = vec4(gl_MultiTexCoord0.xy, haziness(gl_MultiTexCoord1.xyz), gl_MultiTexCoord0.w);
    gl_Position = gl_ModelViewProjectionMatrix * vec4(swayed(gl_Vertex.xyz, gl_MultiTexCoord0.z), 1.0);
}
