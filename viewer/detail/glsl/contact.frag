// The darkness where something meets the ground. x runs out from its edge, and y is the strength.

in vec3 on_patch;

void main() {
    float rest = 1.0 - on_patch.x;
    gl_FragColor = vec4(0.0, 0.0, 0.0, on_patch.y * rest * rest * rest * (1.0 - on_patch.z));
}
