#include "support/turtle.h"
#include "support/worlds.h"

#include <algorithm>

namespace meristem::test {
namespace {

void add_segment(Segments& total, const Turtle& end, double length) {
    ++total.count;
    total.length += length;
    total.mean_end = total.mean_end + end.position;
}

void check_against(const Segments& actual, const Segments& summed) {
    CHECK(actual.count == summed.count);
    CHECK(actual.length == Near{summed.length, 1e-7});
    CHECK(actual.mean_end == NearPoint{summed.mean_end * (1.0 / static_cast<double>(summed.count))});
}

TEST_CASE("honda-trees: each row of the table") {
    struct Row {
        std::string preset;
        std::size_t segments;
        double length;
        Vec3 mean_end;
    };
    const std::vector<Row> rows{{"a", 1023, 12467.658, {3.600, 259.663, 0}},
                                {"b", 2223, 8236.218, {54.502, 150.880, 0}},
                                {"c", 510, 3969.251, {1.428, 265.203, 0}},
                                {"d", 1023, 8907.709, {-2.996, 302.667, 0}},
                                {"e", 1990, 10390.415, {-59.872, 278.696, 0}},
                                {"f", 5027, 12147.024, {-20.008, 304.384, 0}},
                                {"g", 1023, 18158.527, {0, 311.197, 0}},
                                {"h", 919, 31735.264, {28.364, 519.490, -14.503}},
                                {"i", 1586, 19603.369, {-64.761, 394.723, -21.804}}};
    for (const Row& row : rows) {
        CAPTURE(row.preset);
        const World world = grow_shipped("honda-trees", {.preset = row.preset});
        CHECK(segments(world).count == row.segments);
        CHECK(count(world, "apex") == row.segments + 1);
        CHECK(segments(world).length == Near{row.length, 1e-3});
        CHECK(segments(world).mean_end == NearPoint{row.mean_end, 1e-3});
    }
}

void derive_honda(Turtle turtle, double size, int steps, Segments& total) {
    if (steps == 0 || size < 3) return;
    add_segment(total, turtle.forward(size), size);
    derive_honda(Turtle(turtle).turn(41).roll(70), size * 0.6, steps - 1, total);
    derive_honda(Turtle(turtle).turn(-12).roll(-115), size * 0.9, steps - 1, total);
}

TEST_CASE("honda-trees: other parameters agree with the L-system") {
    const World world = grow_shipped("honda-trees", {.set = {{"base_length", "40"},
                                                             {"ratio_1", "0.6"},
                                                             {"ratio_2", "0.9"},
                                                             {"turn_1", "41"},
                                                             {"turn_2", "-12"},
                                                             {"roll_1", "70"},
                                                             {"roll_2", "-115"},
                                                             {"min_length", "3"},
                                                             {"steps", "9"},
                                                             {"base_width", "8"},
                                                             {"width_share", "0.25"},
                                                             {"width_exponent", "0.5"}}});
    Segments derived;
    derive_honda({}, 40, 9, derived);
    check_against(segments(world), derived);
    CHECK(limbs(world)[0]->radius() == 4);
    CHECK(limbs(world)[1]->radius() == 2);
    CHECK(limbs(world)[2]->radius() == Near{4 * std::sqrt(0.75)});
}

std::vector<std::size_t> branch_sizes(const World& world) {
    std::vector<std::size_t> sizes;
    for (const Limb* node = limbs(world).front(); node != nullptr; node = node->next()) {
        for (const Limb& lateral : node->laterals()) sizes.push_back(lateral.subtree().size());
    }
    return sizes;
}

TEST_CASE("acrotonic: row a") {
    const World world = grow_shipped("acrotonic", {.preset = "a"});
    CHECK(segments(world).count == 85);
    CHECK(segments(world).length == Near{54.761, 1e-3});
    CHECK(branch_sizes(world) == std::vector<std::size_t>{1, 3, 7, 15, 17, 13, 9, 5, 3, 1});
}

TEST_CASE("acrotonic: row b, whose last growth is in step 21") {
    World world = grow_shipped("acrotonic", {.ticks = 20});
    CHECK(count(world, "internode") < 63);
    for (const Tick tick : {21, 30}) {
        world.run_to(tick);
        CHECK(count(world, "internode") == 63);
        CHECK(count(world, "apex") == 64);
        CHECK(segments(world).length == Near{65.099, 1e-3});
        CHECK(segments(world).mean_end == NearPoint{{-1.186, 7.715, 0}, 1e-3});
        CHECK(branch_sizes(world) == std::vector<std::size_t>{1, 3, 7, 15, 31, 63});
    }
}

void derive_acrotonic(Turtle turtle, double size, int made, int budget, int steps, Segments& total) {
    add_segment(total, turtle.forward(size), size);
    if (steps == 0 || budget <= 0) return;
    derive_acrotonic(Turtle(turtle).turn(50), size * 0.7, 0, made, steps - 1, total);
    derive_acrotonic(turtle.roll(180).turn(14), size * 0.9, made + 1, budget - 1, steps - 1, total);
}

TEST_CASE("acrotonic: other parameters agree with the L-system") {
    const World world = grow_shipped("acrotonic", {.set = {{"vigor", "8"},
                                                           {"steps", "15"},
                                                           {"straight_ratio", "0.9"},
                                                           {"lateral_ratio", "0.7"},
                                                           {"zigzag_angle", "14"},
                                                           {"branch_angle", "50"}}});
    Segments derived;
    derive_acrotonic(Turtle().turn(-7).roll(180), 1, 0, 8, 15, derived);
    check_against(segments(world), derived);
}

TEST_CASE("stochastic-tree: the moments of 400 runs, and the count of buds in each") {
    struct Moments {
        Tick step;
        double segments, segments_variance, apices, apices_variance;
        double segments_sum = 0, segments_squares = 0, apices_sum = 0, apices_squares = 0;
    };
    std::vector<Moments> table{{2, 7, 0, 4, 0},
                               {3, 14.111, 0.691, 7.111, 0.691},
                               {6, 63, 95.71, 21.778, 21.97},
                               {10, 225.667, 2250, 53.778, 179.7},
                               {18, 1098.556, 74005, 160.444, 1831}};
    constexpr int runs = 400;
    for (std::uint64_t seed = 1; seed <= runs; ++seed) {
        World world = plant_shipped("stochastic-tree", {.seed = seed});
        for (Moments& row : table) {
            world.run_to(row.step);
            const auto internodes = static_cast<double>(segments(world).count);
            const auto apices = static_cast<double>(count(world, "apex"));
            REQUIRE(static_cast<double>(count(world, "bud")) == internodes - 2 * apices + 1);
            row.segments_sum += internodes;
            row.segments_squares += std::pow(internodes - row.segments, 2);
            row.apices_sum += apices;
            row.apices_squares += std::pow(apices - row.apices, 2);
        }
    }
    for (const Moments& row : table) {
        CAPTURE(row.step);
        CHECK(row.segments_sum / runs == Near{row.segments, 4 * std::sqrt(row.segments_variance / runs)});
        CHECK(row.apices_sum / runs == Near{row.apices, 4 * std::sqrt(row.apices_variance / runs)});
        CHECK(row.apices_sum / runs == Near{4 * std::pow(static_cast<double>(row.step) + 1, 2) / 9,
                                            4 * std::sqrt(row.apices_variance / runs)});
        // A sample variance has a relative deviation of about sqrt(2 / runs).
        CHECK(row.segments_squares / runs == Near{row.segments_variance, 0.3 * row.segments_variance});
        CHECK(row.apices_squares / runs == Near{row.apices_variance, 0.3 * row.apices_variance});
    }
}

void derive_certain_forks(Turtle turtle, int steps, Segments& total) {
    add_segment(total, turtle.forward(1), 1);
    if (steps == 0) return;
    turtle.roll(137);
    derive_certain_forks(Turtle(turtle).turn(45), steps - 1, total);
    derive_certain_forks(Turtle(turtle).turn(-9), steps - 1, total);
}

TEST_CASE("stochastic-tree: while forks are certain, other angles agree with the L-system") {
    const World world = grow_shipped(
        "stochastic-tree",
        {.set = {{"steps", "2"}, {"roll_angle", "137"}, {"lateral_angle", "45"}, {"straight_angle", "9"}}});
    Segments derived;
    derive_certain_forks({}, 2, derived);
    check_against(segments(world), derived);
}

}  // namespace
}  // namespace meristem::test
