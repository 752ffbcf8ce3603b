#include "support/worlds.h"

#include <map>
#include <numbers>

namespace meristem::test {
namespace {

constexpr double sheet = 1e-5;

// Runs the checks at a step of animation frames and at one that spans several events.
void at_any_step(const std::string& scene, double time, const std::function<void(const World&)>& check,
                 const std::map<std::string, std::string>& set = {}) {
    for (const double dt : {0.01, 3.0, 1000.0}) {
        CAPTURE(dt);
        CAPTURE(time);
        check(grow_shipped(scene, {.dt = dt, .until = time, .set = set}));
    }
}

void check_all(const std::vector<double>& actual, const std::vector<double>& expected) {
    REQUIRE(actual.size() == expected.size());
    for (std::size_t i = 0; i < actual.size(); ++i) CHECK(actual[i] == Near{expected[i], sheet});
}

std::vector<double> birth_times(const World& world, const std::string& kind) {
    std::vector<double> times;
    for (const Limb* limb : limbs(world, kind)) times.push_back(world.time() - limb->age());
    return times;
}

std::vector<const Limb*> axis_from(const Limb* limb) {
    std::vector<const Limb*> axis;
    for (; limb != nullptr; limb = limb->next()) axis.push_back(limb);
    return axis;
}

double length_of(const std::vector<const Limb*>& some) {
    double sum = 0;
    for (const Limb* limb : some) sum += limb->length();
    return sum;
}

std::pair<double, double> extent(const World& world, double Vec3::*axis) {
    std::pair<double, double> range{0, 0};
    for (const Limb* limb : limbs(world))
        range = {std::min(range.first, limb->tip().*axis), std::max(range.second, limb->tip().*axis)};
    return range;
}

TEST_CASE("dragon: counts, lengths and the fixed end") {
    for (const double lifetime : {1.0, 0.4}) {
        for (const double generations : {0.0, 0.3, 1.0, 2.75, 6.1}) {
            at_any_step(
                "dragon", generations * lifetime,
                [&](const World& world) {
                    const double whole = std::floor(generations);
                    CHECK(count(world, "growing_segment") == std::pow(2, whole + 1));
                    CHECK(count(world, "shrinking_segment") == std::pow(2, whole));
                    CHECK(total_length(world) ==
                          Near{std::pow(2, whole / 2) * (1 + (std::sqrt(2) - 1) * (generations - whole)),
                               sheet});
                    CHECK(axis_from(world.plants()[0]->root()).back()->tip() == NearPoint{{1, 0, 0}, sheet});
                },
                {{"lifetime", std::to_string(lifetime)}});
        }
    }
    at_any_step("dragon", 3.5, [](const World& world) {
        check_all(values(world, "length", "growing_segment"), std::vector(16, 0.125));
        check_all(values(world, "length", "shrinking_segment"), std::vector(8, 0.176777));
        check_all({extent(world, &Vec3::x).first, extent(world, &Vec3::x).second,
                   extent(world, &Vec3::y).first, extent(world, &Vec3::y).second},
                  {-0.25, 1, -0.5, 0.25});
    });
}

std::vector<double> left_angles(const World& world) {
    std::vector<double> angles = values(world, "turn", "leaflet");
    std::erase_if(angles, [](double angle) { return angle <= 0; });
    return angles;
}

TEST_CASE("pinnate-leaf: at 3, at 9, and in the limit") {
    at_any_step("pinnate-leaf", 3, [](const World& world) {
        check_all(values(world, "length", "apex"), {1.322098});
        check_all(values(world, "length", "internode"), {2.501776, 2.145468, 1.669827, 1.156878});
        CHECK(count(world, "leaflet") == 8);
        CHECK(std::ranges::max(values(world, "length", "leaflet")) == Near{2.752437, sheet});
        CHECK(left_angles(world)[0] == Near{15.433488, sheet});
    });
    at_any_step("pinnate-leaf", 9, [](const World& world) {
        std::vector<double> events;
        for (const int j : {1, 1, 2, 2, 3, 3, 4, 4, 5}) events.push_back(j * std::numbers::ln2);
        check_all(birth_times(world, "leaflet"), events);
        CHECK(count(world, "apex") == 0);
        CHECK(count(world, "internode") == 5);
        CHECK(total_length(world, "internode") == Near{14.971936, sheet});
        CHECK(limbs(world).back()->tip() == NearPoint{{0, 20.960822, 0}, sheet});
        check_all(left_angles(world), {59.573586, 59.153190, 58.329951, 56.750353});
    });
    at_any_step("pinnate-leaf", 60, [](const World& world) {
        check_all(values(world, "length", "internode"), std::vector(5, 3.0));
        check_all(values(world, "length", "leaflet"), std::vector(9, 6.0));
        check_all(left_angles(world), std::vector(4, 60.0));
    });
    CHECK(grow_shipped("pinnate-leaf", {.until = 60}).last_tick().visited == 0);
}

long in_stage(const World& world, double stage) {
    return std::ranges::count(values(world, "stage", "flower"), stage);
}

double stem_length(const World& world) {
    return total_length(world, "internode") + total_length(world, "apex");
}

TEST_CASE("campanula: flowers come at whole times, open, and fruit") {
    at_any_step("campanula", 4.5, [](const World& world) {
        CHECK(count(world, "apex") == 1);
        CHECK(count(world, "internode") == 4);
        CHECK(in_stage(world, 1) == 1);
        CHECK(limbs(world, "apex")[0]->tip().y == Near{4.75, sheet});
        check_all(values(world, "pitch", "flower"), {60, 55.925926, 32.5, 9.074074});
    });
    at_any_step("campanula", 10.5, [](const World& world) {
        check_all(birth_times(world, "flower"), {1, 2, 3, 4, 5, 6, 7, 8, 9});
        CHECK(count(world, "apex") == 0);
        CHECK(count(world, "internode") == 9);
        CHECK(std::vector{in_stage(world, 0), in_stage(world, 1), in_stage(world, 2)} ==
              std::vector{2L, 5L, 2L});
        check_all(values(world, "petals", "flower"), {0, 0, 5, 5, 5, 5, 5, 5, 5});
        CHECK(limbs(world, "flower").back()->tip() == NearPoint{{0, 12.957031, 0}, sheet});
    });
    at_any_step("campanula", 13, [](const World& world) {
        check_all(values(world, "length", "internode"), {1.5, 1.5, 1.5, 1.5, 1.5, 1.5, 1.5, 1.5, 2});
    });
}

TEST_CASE("campanula: height and its rate are continuous, but for a drop of v at the last event") {
    constexpr double h = 1e-4;
    const auto height = [](double time) {
        return stem_length(grow_shipped("campanula", {.dt = 20, .until = time}));
    };
    CHECK((height(4.5 + h) - height(4.5 - h)) / (2 * h) == Near{1.53125, 1e-4});
    for (int event = 1; event <= 9; ++event) {
        const double bend = (height(event + h) - 2 * height(event) + height(event - h)) / h;
        CHECK(bend == Near{event == 9 ? -0.5 : 0, 1e-3});
    }
}

TEST_CASE("lychnis: apices fire in Fibonacci numbers") {
    std::size_t flowers = 0;
    double time = 0;
    for (const std::size_t fired_together : {1U, 1U, 2U, 3U, 5U, 8U}) {
        flowers += fired_together;
        at_any_step("lychnis", time, [&](const World& world) {
            CHECK(count(world, "flower") == flowers);
            CHECK(count(world, "internode") == 2 * flowers);
            CHECK(count(world, "apex") == flowers + 1);
        });
        time += 4;
    }
    at_any_step("lychnis", 22, [](const World& world) {
        std::vector expected(24, 1.0);
        expected.resize(40, 0.259259);
        check_all(values(world, "length", "internode"), expected);
        CHECK(total_length(world, "internode") == Near{28.148148, sheet});
        std::vector<double> paths;
        for (const Limb* flower : limbs(world, "flower")) {
            paths.push_back(0);
            for (const Limb& below : flower->ancestors()) paths.back() += below.length();
        }
        check_all({std::ranges::min(paths), std::ranges::max(paths)}, {2, 6});
    });
}

// For each head in order of flowering, the main internode that bears its branch; 0 for the main tip.
std::vector<int> flowering_order(const World& world) {
    std::vector<int> order;
    for (const Limb* limb : limbs(world, "flower_head")) {
        while (limb->parent() != nullptr && !limb->is_lateral()) limb = limb->parent();
        order.push_back(limb->level() - 1);
    }
    return order;
}

TEST_CASE("hieracium: the table of axes") {
    at_any_step("hieracium", 12, [](const World& world) {
        REQUIRE(flowering_order(world) == std::vector{0, 8, 7, 6, 5, 4, 3, 2});
        check_all(birth_times(world, "flower_head"),
                  {7.885486, 7.971150, 8.154606, 8.302554, 8.569722, 8.995319, 9.537681, 10.145747});
        std::vector<double> born;
        std::vector<double> lengths;
        std::vector<double> internodes;
        for (const Limb* first : limbs(world, "flower_head")) {
            while (first->parent() != nullptr && !first->is_lateral()) first = first->parent();
            born.push_back(12 - first->age());
            lengths.push_back(length_of(axis_from(first)));
            internodes.push_back(
                static_cast<double>(std::ranges::count(axis_from(first), "internode", &Limb::kind)));
        }
        check_all(born, {0, 7, 6, 5, 4, 3, 2, 1});
        check_all(lengths, {8.312917, 0.291345, 0.646382, 0.990766, 1.495869, 2.199628, 3.047397, 3.975735});
        check_all(internodes, {8, 0, 0, 0, 1, 2, 3, 4});
        CHECK(count(world, "apex") == 0);
        CHECK(count(world, "leaf") == 17);
        CHECK(std::ranges::max(values(world, "length", "leaf")) == Near{1.794875, sheet});
        CHECK(stem_length(world) + total_length(world, "stalk") == Near{20.960040, sheet});
    });
    at_any_step("hieracium", 5.5, [](const World& world) {
        CHECK(std::vector{count(world, "apex"), count(world, "internode"), count(world, "leaf")} ==
              std::vector<std::size_t>{6, 8, 7});
        CHECK(stem_length(world) == Near{10.123919, sheet});
    });
}

TEST_CASE("hieracium: the order holds only for some hormone times and speeds") {
    const auto order = [](const std::string& name, const std::string& value) {
        return flowering_order(grow_shipped("hieracium", {.dt = 4, .set = {{name, value}}}));
    };
    for (const char* time : {"6.2", "6.4", "6.6"})
        CHECK(order("t_hormone", time) == std::vector{0, 8, 7, 6, 5, 4, 3, 2});
    for (const char* time : {"6.1", "6.7"}) CHECK(order("t_hormone", time)[0] > 0);
    CHECK(order("v_lateral", "6") == std::vector{2, 3, 4, 5, 6, 7, 8, 0});
}

TEST_CASE("compound-leaf: counts and lengths, and growth that is smooth across divisions") {
    const auto counts = [](const World& world) {
        return std::vector{count(world, "juvenile_apex"), count(world, "mature_apex"),
                           count(world, "internode")};
    };
    at_any_step("compound-leaf", 3.5, [&](const World& world) {
        CHECK(counts(world) == std::vector<std::size_t>{2, 3, 2});
        check_all({length_of(axis_from(limbs(world)[0])), total_length(world)}, {3.319869, 6.742368});
        CHECK(birth_times(world, "mature_apex")[0] == Near{2});
    });
    at_any_step("compound-leaf", 6.5, [&](const World& world) {
        CHECK(counts(world) == std::vector<std::size_t>{22, 21, 21});
        check_all({length_of(axis_from(limbs(world)[0])), total_length(world)}, {14.011665, 66.100050});
        check_all({extent(world, &Vec3::x).first, extent(world, &Vec3::x).second}, {-3.793671, 3.793671});
    });
    const auto axis = [](double time) {
        const World world = grow_shipped("compound-leaf", {.dt = 9, .until = time});
        return length_of(axis_from(limbs(world)[0]));
    };
    CHECK(axis(1) - axis(1 - 1e-7) == Near{0, 1e-6});
    CHECK(axis(2) - axis(2 - 1e-7) == Near{-7.4e-5, 1e-6});
}

}  // namespace
}  // namespace meristem::test
