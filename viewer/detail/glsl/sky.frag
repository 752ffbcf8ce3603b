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
    // Far hills, and two lines of woods and hedgerow trees in front of them.
    vec2 bearing = normalize(direction.xz);
    vec4 skyline = textureLod(noise, bearing * 0.5, 0.0);
    vec4 crowns = textureLod(noise, bearing * 2.9 + vec2(0.0, 3.0 * up), 0.0);
    vec4 leaves = textureLod(noise, bearing * 9.0 + vec2(11.0, 17.0) * up, 0.0);
    float hills = 0.06 * skyline.x - 0.008 + 0.002 * crowns.w;
    float woods = 0.012 * skyline.z + 0.004 * crowns.w;
    float trees = smoothstep(0.4, 0.55, 0.7 * skyline.y + 0.3 * crowns.x) * (0.003 + 0.02 * crowns.z + 0.007 * leaves.z) + 0.003 * leaves.y;
    colour = mix(colour, mix(far_ground, horizon, 0.4) * vec3(0.88, 0.92, 1.0) * (0.94 + 0.12 * crowns.y), clamp((hills - direction.y) / pixel_size, 0.0, 1.0));
    colour = mix(colour, far_ground * vec3(0.76, 0.8, 0.9) * (0.92 + 0.16 * leaves.w), clamp((woods - direction.y) / pixel_size, 0.0, 1.0));
    colour = mix(colour, far_ground * vec3(0.6, 0.66, 0.66) * (0.62 + 0.35 * leaves.z + 0.25 * crowns.z + 9.0 * up), clamp((trees - direction.y) / pixel_size, 0.0, 1.0));
#endif
    gl_FragColor = vec4(mix(colour, far_ground, clamp(0.5 - direction.y / pixel_size, 0.0, 1.0)), 1.0);
}
