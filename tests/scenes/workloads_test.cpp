#include <meristem/framework/summary.h>

#include "support/worlds.h"

#include <numeric>

namespace meristem::test {
namespace {

TEST_CASE("unfold ends with 524,287 limbs") {
    const World world = grow_shipped("unfold");
    CHECK(world.limb_count() == 524'287);
    CHECK(total_length(world) == Near{786'894.414, 1e-3});
}

TEST_CASE("orchard ends with 1,023,000 limbs, at rest") {
    const World world = grow_shipped("orchard");
    CHECK(living_plants(world) == 1000);
    CHECK(totals_by_kind(world).at("branch").count == 1'023'000);
    CHECK(totals_by_kind(world).at("branch").length == Near{1'096'445.676, 1e-3});
    CHECK(fired(world, "fork") == 511'000);
    CHECK(world.last_tick().visited == 0);
    CHECK(world.last_tick().moved == 0);
}

TEST_CASE("tips ends with 1,026,047 limbs, and works on its tips alone") {
    const World world = grow_shipped("tips");
    CHECK(world.limb_count() == 1'026'047);
    CHECK(total_length(world) == 1'025'023);
    CHECK(world.last_tick().visited == 1024);
    CHECK(world.last_tick().moved == 2048);
}

TEST_CASE("diffuse ends with u summing to 1,857,505.482, and moves nothing") {
    const World world = grow_shipped("diffuse");
    const std::vector<double> u = values(world, "u");
    CHECK(u.size() == 100'000);
    CHECK(std::accumulate(u.begin(), u.end(), 0.0) == Near{1'857'505.482, 1e-3});
    CHECK(world.changes().empty());
}

}  // namespace
}  // namespace meristem::test
