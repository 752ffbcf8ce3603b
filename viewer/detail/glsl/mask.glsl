// Cuts a card out by its mask. With multisampling, each sample is cut for itself.

uniform sampler2D mask;

vec4 masked(vec2 at) {
#if defined(MULTISAMPLING) && defined(GL_ARB_sample_shading) && !defined(DEPTH)
    vec2 right = dFdx(at) / 8.0;
    vec2 up = dFdy(at) / 8.0;
    vec2 a = -right - 3.0 * up;
    vec2 b = 3.0 * right - up;
    vec4 texel = texture(mask, at + a, -1.0);
    vec4 alphas = vec4(texel.a, texture(mask, at + b, -1.0).a, texture(mask, at - b, -1.0).a, texture(mask, at - a, -1.0).a);
    int samples = int(dot(step(0.5, alphas), vec4(1.0, 2.0, 4.0, 8.0)));
    if (samples == 0) discard;
    gl_SampleMask[0] = samples;
#else
    vec4 texel = texture(mask, at, -0.5);
    if (texel.a < 0.5) discard;
#endif
    return texel;
}
