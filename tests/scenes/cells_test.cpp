#include "support/worlds.h"

#include <map>
#include <numeric>

namespace meristem::test {
namespace {

using Counts = std::vector<int>;

LimbList filament(const World& world) {
    return world.plants()[0]->root()->subtree();
}

Counts gaps(const World& world) {
    Counts found;
    for (const Limb& cell : filament(world)) {
        if (cell.kind() == "heterocyst") {
            found.push_back(0);
        } else {
            ++found.back();
        }
    }
    found.pop_back();
    return found;
}

void check_filament(World& world, double time, std::size_t vegetative, std::size_t heterocysts, Near length) {
    CAPTURE(time);
    world.run_until(time);
    CHECK(count(world, "vegetative_cell") == vegetative);
    CHECK(count(world, "heterocyst") == heterocysts);
    CHECK(total_length(world) == length);
}

TEST_CASE("anabaena-threshold: the table, at any dt") {
    for (const double dt : {0.01, 1.0, 100.0}) {
        CAPTURE(dt);
        World world = plant_shipped("anabaena-threshold", {.dt = dt});
        check_filament(world, 200, 13, 2, {9.389056, 1e-5});
        CHECK(gaps(world) == Counts{13});
        CHECK(filament(world)[7].get("c") == std::ranges::min(values(world, "c")));
        CHECK(filament(world)[7].get("c") == Near{11.9085, 1e-3});
        std::size_t cell = 3;
        for (const double division : {0.0, 46.203546, 92.407092, 99.425227})
            CHECK(200 - limbs(world)[cell++]->age() == Near{division, 1e-5});
        check_filament(world, 300, 29, 5, {22.1714, 1e-3});
        CHECK(gaps(world) == Counts{8, 6, 5, 10});
        check_filament(world, 400, 71, 8, {51.108, 0.01});
        CHECK(gaps(world) == Counts{10, 10, 7, 8, 13, 10, 13});
        check_filament(world, 575, 286, 36, {242.65, 0.1});
        CHECK(std::ranges::min(gaps(world)) == 4);
        CHECK(std::ranges::max(gaps(world)) == 14);
        const std::size_t before = world.limb_count();
        world.run_until(575.6);
        CHECK(world.limb_count() - before >= 56);
    }
}

TEST_CASE("anabaena-threshold: when the first new heterocysts appear") {
    World world = plant_shipped("anabaena-threshold", {.dt = 50});
    std::size_t heterocysts = 2;
    for (const double time : {234.879, 272.226, 285.173}) {
        world.run_until(time - 0.01);
        CHECK(count(world, "heterocyst") == heterocysts);
        world.run_until(time + 0.01);
        CHECK(count(world, "heterocyst") == ++heterocysts);
    }
}

TEST_CASE("diffusion-decay: the grid's values on the way and at rest, at any dt") {
    const auto check = [](double dt, double time, const std::vector<double>& grid,
                          const std::vector<double>& exact) {
        std::vector<double> u = values(grow_shipped("diffusion-decay", {.dt = dt, .until = time}), "u");
        REQUIRE(u.size() == 129);
        std::size_t column = 0;
        for (const std::size_t x : {16U, 32U, 64U, 96U, 112U}) {
            CHECK(u[x] == Near{grid[column], 1e-4});
            CHECK(u[x] == Near{exact[column++], 0.01});
        }
        return u;
    };
    for (const double dt : {0.01, 1.0, 30.0, 1e4}) {
        check(dt, 100, {47.1397, 45.9899, 60.4002, 95.5254, 144.3948},
              {47.1376, 45.9878, 60.3974, 95.5178, 144.3867});
    }
    const std::vector<double> steady = check(500, 5000, {32.5937, 18.5967, 18.2311, 62.0179, 125.4940},
                                             {32.5914, 18.5938, 18.2268, 62.0103, 125.4864});
    CHECK(std::ranges::min(steady) == Near{14.53, 0.005});
    CHECK(static_cast<double>(std::ranges::min_element(steady) - steady.begin()) == Near{48, 1});
}

TEST_CASE("diffusion-decay: other parameters reach the true steady state") {
    const World world = grow_shipped(
        "diffusion-decay",
        {.dt = 1e3,
         .until = 1e3,
         .set = {
             {"length", "3"}, {"m", "300"}, {"nu", "2"}, {"diffusion", "0.5"}, {"u_a", "1"}, {"u_b", "0"}}});
    CHECK(values(world, "u")[100] == Near{std::sinh(4) / std::sinh(6), 1e-5});
}

TEST_CASE("nautilus: the times of pigment, and the pattern") {
    World world = plant_shipped("nautilus");
    std::vector<std::vector<double>> a{values(world, "a")};
    double pigmented = 0;
    while (world.ticks() < 1500) {
        world.tick();
        a.push_back(values(world, "a"));
        pigmented += static_cast<double>(std::ranges::count(values(world, "pigment"), 1.0));
    }
    CHECK(pigmented / 1500 / 101 == Near{0.457, 0.005});
    CHECK(std::equal(a.back().begin(), a.back().end(), a.back().rbegin(), [](double left, double right) {
        return left == Near{right, 1e-6};
    }));
    struct Row {
        std::size_t cell;
        double first;
        std::size_t peaks;
        double period;
    };
    for (const Row& row : {Row{10, 155, 9, 160.5},
                           {20, 123, 11, 126.8},
                           {30, 103, 12, 122.7},
                           {40, 90, 14, 103.6},
                           {50, 82, 14, 103.4}}) {
        const auto first =
            std::ranges::find_if(a, [&](const std::vector<double>& edge) { return edge[row.cell] >= 0.15; });
        CHECK(static_cast<double>(first - a.begin()) == Near{row.first, 1});
        std::vector<std::size_t> peaks;
        for (std::size_t t = 1; t + 1 < a.size(); ++t) {
            if (a[t][row.cell] >= std::max({0.15, a[t - 1][row.cell], a[t + 1][row.cell]}))
                peaks.push_back(t);
        }
        REQUIRE(peaks.size() == row.peaks);
        CHECK(static_cast<double>(peaks.back() - peaks.front()) / static_cast<double>(peaks.size() - 1) ==
              Near{row.period, 0.5});
    }
    for (const auto& [time, expected] : std::map<std::size_t, Vec3>{{100, {0.034387, 0.120561, 1.426916}},
                                                                    {1500, {0.063446, 0.250666, 0.127463}}}) {
        CHECK(Vec3{a[time][10], a[time][30], a[time][50]} == NearPoint{expected, 1e-5});
    }
}

TEST_CASE("anabaena-activator: the table, the lasting heterocysts, and the final pattern") {
    World world = plant_shipped("anabaena-activator");
    std::map<LimbId, double> became_heterocyst;
    const auto run_until = [&](double time) {
        while (world.time() < time) {
            world.tick();
            for (const Limb* cell : limbs(world, "vegetative_cell"))
                became_heterocyst[cell->id()] = world.time();
        }
    };
    run_until(500);
    check_filament(world, 500, 9, 2, {7.088, 0.005 * 7.088});
    CHECK(500 - limbs(world)[3]->age() == Near{138.75, 0.2});
    run_until(900);
    check_filament(world, 900, 62, 3, {45.48, 0.005 * 45.48});
    CHECK(gaps(world) == Counts{33, 29});
    run_until(1050);
    check_filament(world, 1050, 143, 5, {93.50, 0.005 * 93.50});
    CHECK(gaps(world) == Counts{38, 37, 36, 32});
    run_until(1200);
    check_filament(world, 1200, 271, 9, {193.02, 0.005 * 193.02});
    CHECK(gaps(world) == Counts{32, 37, 39, 38, 31, 35, 33, 26});
    CHECK(std::ranges::max(values(world, "a", "vegetative_cell")) < 0.1);

    std::vector<double> times;
    double along = 0;
    std::vector<double> centres;
    for (const Limb& cell : filament(world)) {
        along += cell.length();
        if (cell.kind() != "heterocyst") continue;
        centres.push_back(along - cell.length() / 2);
        if (cell.parent() == nullptr || cell.next() == nullptr) continue;
        times.push_back(became_heterocyst[cell.id()]);
        CHECK(cell.get("a") == Near{11.5, 3.5});
    }
    std::ranges::sort(times);
    CHECK(std::ranges::equal(times, std::vector{818.5, 966.3, 982.4, 1112.2, 1122.0, 1131.4, 1147.3},
                             [](double a, double b) {
                                 return a == Near{b, 1};
                             }));
    for (std::size_t i = 1; i < centres.size(); ++i) CHECK(centres[i] - centres[i - 1] == Near{22.5, 5});
}

}  // namespace
}  // namespace meristem::test
