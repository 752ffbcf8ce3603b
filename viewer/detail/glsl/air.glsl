// Wind and haze.

uniform vec3 eye;
uniform float scenery_scale, metre;
uniform float pixel_size;  // At unit distance
uniform vec3 haze_colour;
uniform vec3 haze;  // The scene's; the mist among trees for each unit of length; and the most that they hide
uniform vec3 wind;  // Its strength, its clock, and the height of the tallest plant

vec3 swayed(vec3 point, float foot) {
    if (wind.x == 0.0) return point;
    float share = max(point.y - foot, 0.0) / wind.z;
    float gust = 0.016 + 0.014 * sin(1.3 * wind.y - 1.7 * point.x / wind.z);
    float toss = 0.007 * sin(2.9 * wind.y + (7.0 * point.x + 5.0 * point.z) / wind.z);
    return point + vec3(gust * share + toss, toss, toss * 0.7) * (wind.x * wind.z * share);
}

float haziness(vec3 place) {
    float away = length(place.xz - eye.xz);
    float depth = max(away / scenery_scale * haze.x - 1.8, 0.0) / 16.0 + away * haze.y;
    return haze.z * depth / (haze.z + depth);
}
