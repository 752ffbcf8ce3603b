// A world system: a grid of water in the soil, which seeps, and which roots drink from and can sense.

#include <meristem/framework/plugin.h>
#include <meristem/framework/world_system.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

using namespace meristem;

// Water is counted in whole drops, so none is lost to rounding, and seepage comes to rest.
class Soil final : public WorldSystem {
public:
    static void describe(SystemType<Soil>& type) {
        type.key("cell", "The side of a cell; the grid is 24 cells each way, under the origin");
        type.key("spring", "The wettest place, as [x, y, z]");
        type.value("water", "The drops in the cell that holds the limb's tip");
        for (const char* axis : axes) type.value(axis, "Part of the direction in which it gets wetter");
        type.total("left", &Soil::left);
    }

    explicit Soil(const RuleSettings& settings) : size_(settings.number("cell")) {
        const std::vector<double> spring = settings.numbers("spring");
        if (!(size_ > 0)) settings.reject("cell", "a cell's side must be positive");
        if (spring.size() != 3) settings.reject("spring", "expected [x, y, z]");
        for (Cell cell = 0; cell < cells; ++cell) {
            const double away = distance(middle_of(cell), {spring[0], spring[1], spring[2]}) / size_;
            water_.push_back(std::llround(2000 / (1 + away * away / 16)));
            restless_.insert(cell);
        }
    }

    void add_plant(PlantView plant, WorldView& world) override {
        const auto thirst = plant.find_attribute("thirst");
        if (thirst && plant.find_attribute("drunk")) world.watch(plant, {*thirst});
    }

    void run(Phase phase, WorldView& world) override {
        if (phase == Phase::before_rules) seep_and_drink(world);
        if (phase != Phase::refresh) return;
        world.for_each_change([this](PlantView plant, std::span<const Slot> slots) {
            for (const Slot slot : slots) follow(plant, slot);
        });
        for (const Cell cell : std::exchange(unsensed_, {})) sense(cell, world);
    }

    // Where the roots are follows from the plants, and every cell starts restless, so the water is all.
    void save(ArchiveWriter& out, WorldView& /*world*/) override { out(water_); }
    void restore(ArchiveReader& in, WorldView& /*world*/) override {
        in(water_);
        require_sound(water_.size() == cells && std::ranges::min(water_) >= 0 && left() < 1e9);
    }

private:
    using Cell = std::size_t;
    using Root = std::pair<PlantId, Slot>;
    static constexpr Cell side = 24;
    static constexpr Cell cells = side * side * side;
    static constexpr std::array<Cell, 3> strides{1, side, side* side};
    static constexpr std::array axes{"wetter_x", "wetter_y", "wetter_z"};

    [[nodiscard]] double left() const { return std::accumulate(water_.begin(), water_.end(), 0.0); }
    [[nodiscard]] Vec3 middle_of(Cell cell) const {
        const auto along = [cell](Cell stride) { return static_cast<double>(cell / stride % side) + 0.5; };
        return Vec3{along(1) - side / 2.0, along(side) - side, along(side * side) - side / 2.0} * size_;
    }
    // The cells before and after it along an axis. At an edge, that is the cell itself.
    static std::array<Cell, 2> beside(Cell cell, Cell stride) {
        const Cell place = cell / stride % side;
        return {place > 0 ? cell - stride : cell, place + 1 < side ? cell + stride : cell};
    }

    void follow(PlantView plant, Slot slot) {
        const Root root{plant.plant().id(), slot};
        if (const auto before = cell_of_.extract(root)) roots_[before.mapped()].erase(root);
        if (!plant.is_alive(slot)) return;
        // A root beyond the grid draws on the nearest cell.
        const Vec3 at = (plant.tip(slot) - middle_of(0)) * (1 / size_);
        const auto place = [](double value) {
            return static_cast<Cell>(std::lround(std::fmin(std::fmax(value, 0), side - 1)));
        };
        const Cell cell = cell_of_[root] = place(at.x) + side * (place(at.y) + side * place(at.z));
        roots_[cell].insert(root);
        restless_.insert(cell);
        unsensed_.insert(cell);
    }

    void add(Cell cell, std::int64_t drops) {
        if (drops == 0) return;
        water_[cell] += drops;
        restless_.insert(cell);
        for (const Cell stride : strides)
            unsensed_.insert({cell, beside(cell, stride)[0], beside(cell, stride)[1]});
    }

    // Only around cells in which something has changed, so dry or even soil costs nothing.
    void seep_and_drink(WorldView& world) {
        std::set<Cell> restless = std::exchange(restless_, {});
        std::map<std::pair<Cell, Cell>, std::int64_t> flows;
        for (const Cell cell : restless) {
            for (const Cell stride : strides) {
                const auto [low, high] = beside(cell, stride);
                flows[{low, cell}] = (water_[low] - water_[cell]) / 200;
                flows[{cell, high}] = (water_[cell] - water_[high]) / 200;
            }
        }
        for (const auto& [link, drops] : flows) {
            add(link.first, -drops);
            add(link.second, drops);
        }
        restless.insert(restless_.begin(), restless_.end());
        for (const Cell cell : restless) {
            for (const auto& [id, slot] : roots_[cell]) {
                const std::optional<PlantView> plant = world.plant(id);
                if (!plant || !plant->is_alive(slot)) continue;  // An insect may just have eaten it.
                const double thirst = plant->get(*plant->find_attribute("thirst"), slot);
                const double drops = std::floor(std::clamp(thirst, 0.0, static_cast<double>(water_[cell])));
                const AttributeId drunk = *plant->find_attribute("drunk");
                plant->set(drunk, slot, plant->get(drunk, slot) + drops);
                add(cell, -std::llround(drops));
            }
        }
    }

    void sense(Cell cell, WorldView& world) {
        for (const auto& [id, slot] : roots_[cell]) {
            const PlantView plant = *world.plant(id);
            plant.set(world.value(plant, "water"), slot, static_cast<double>(water_[cell]));
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const auto [low, high] = beside(cell, strides[axis]);
                plant.set(world.value(plant, axes[axis]), slot,
                          static_cast<double>(water_[high] - water_[low]));
            }
        }
    }

    double size_;
    std::vector<std::int64_t> water_;
    std::vector<std::set<Root>> roots_{cells};
    std::map<Root, Cell> cell_of_;
    std::set<Cell> restless_, unsensed_;
};

MERISTEM_PLUGIN(registry) {
    registry.add_system<Soil>("soil");
}
