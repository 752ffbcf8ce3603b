uniform sampler2D atlas;
in vec4 in_atlas;

void main() {
    vec4 painted = texture(atlas, in_atlas.xy);
    gl_FragColor = vec4(mix(painted.rgb * in_atlas.w, haze_colour * painted.a, in_atlas.z), painted.a);
}
