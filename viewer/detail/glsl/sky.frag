// The sky, and the land beyond the ground's triangles. Its colours are as shown.

uniform sampler2D noise;
uniform vec3 horizon, zenith, cloud, disc, far_ground;
uniform float night;
in vec3 ray;

float speckle(vec2 cell) {
    return fract(sin(dot(mod(cell, 289.0), vec2(12.9898, 78.233))) * 43758.5453);
}

void main() {
    vec3 direction = normalize(ray);
    float up = max(direction.y, 0.0);
    float height = up / (up + 0.17) * 1.17;
    float beside = distance(direction, disc);
    vec3 colour = mix(horizon, zenith, height) + sunlight * min(4.0 * height, 1.0) * 0.005 / (beside + 0.03);
#ifdef STARS
    vec3 cell = floor(direction * 160.0);
    float star = max(speckle(cell.xy + 37.0 * cell.z) - 0.985, 0.0) * 60.0;
    colour += night * height * 3.0 * star * (1.0 - smoothstep(0.05, 0.3, distance(direction * 160.0, cell + 0.5)));
#endif
    colour = mix(colour, vec3(1.0, 0.97, 0.88), min(20.0 * height, 1.0) * (1.0 - smoothstep(0.012, 0.014, beside)));
#if GROUND != 3
    vec2 overhead = direction.xz / (up + 0.12);
    vec4 layer = textureLod(noise, overhead * 0.11, 0.0);
    float thickness = smoothstep(0.52, 0.78, 0.8 * layer.x + 0.2 * layer.z + 0.12 * (textureLod(noise, overhead * 0.43, 0.0).z - 0.5));
    colour = mix(colour, cloud * (1.0 - vec3(0.12, 0.1, 0.05) * thickness * thickness * (0.4 + layer.w)), min(1.6 * thickness, 0.92) * min(9.0 * up, 1.0));
#endif
#if GROUND == 0
    // Far hills, and woods in front of them.
    vec4 skyline = textureLod(noise, normalize(direction.xz) * 0.5, 0.0);
    vec4 crowns = textureLod(noise, normalize(direction.xz) * 4.7, 0.0);
    float hills = 0.034 * skyline.x - 0.003;
    float woods = 0.006 * smoothstep(0.35, 0.5, skyline.y) + 0.005 * crowns.w - 0.001;
    colour = mix(colour, mix(far_ground, horizon, 0.4) * vec3(0.93, 0.96, 1.02), clamp((hills - direction.y) / pixel_size, 0.0, 1.0));
    colour = mix(colour, far_ground * vec3(0.85, 0.88, 0.93), clamp((woods - direction.y) / pixel_size, 0.0, 1.0));
#endif
    gl_FragColor = vec4(mix(colour, far_ground, clamp(0.5 - direction.y / pixel_size, 0.0, 1.0)), 1.0);
}
