#include <meristem/rules/detail/radiation/delivery.h>

namespace meristem::detail::radiation {
namespace {

bool needs_view(const Order& order) {
    return order.value != Value::absorbed;
}

using LimbValues = std::array<double, index_of(Value::absorbed) + 1>;

/// Works out the values of one chunk's limbs, on any thread.
class ChunkJob {
public:
    using Limbs = std::bitset<limbs_in_chunk>;

    /// With `may_be_relit`, more may turn out to be due.
    ChunkJob(const PlantView& plant, std::span<const Order> orders, const BodyList& bodies,
             std::size_t number, const Limbs& due, bool may_be_relit)
        : plant_(plant),
          orders_(orders),
          bodies_(&bodies),
          first_slot_(number * limbs_in_chunk),
          due_(due),
          may_be_relit_(may_be_relit) {}

    void run(const LightField& field, const Daylight& daylight) {
        thread_local Scratch storage;
        Scratch& scratch = storage;
        const bool needs_views = std::ranges::any_of(orders_, needs_view);
        list_due(field, needs_views, scratch);
        if (scratch.slots.empty()) return;
        for (const Slot slot : scratch.slots) {
            LimbValues& values = scratch.values[index_of(slot) - first_slot_];
            if (needs_views) values = {};
            values[index_of(Value::absorbed)] = 0;
            values[index_of(Value::daytime)] = daylight.daytime;
        }
        field.gather(scratch.leafy, scratch.catches);
        for (const PlacedBody& placed : scratch.bare)
            fill_in_view(field.view_from(placed), daylight, scratch.values[placed.body.limb]);
        for (std::size_t i = 0; i < scratch.leafy.size(); ++i) {
            const PlacedBody& placed = scratch.leafy[i];
            LimbValues& values = scratch.values[placed.body.limb];
            const double unit = field.spacing().area_unit();
            const double light = daylight.brighten(scratch.catches[i].all) * unit;
            values[index_of(Value::absorbed)] = light * daylight.absorptance;
            if (!needs_views) continue;
            fill_in_view(field.view_from(placed), daylight, values);
            fill_in_leaves(placed.body.area * unit, light,
                           daylight.brightness[of_beam] * scratch.catches[i].direct * unit, values);
        }
        for (const Order& order : orders_) list_news(order, scratch, writes_.emplace_back());
        visited_ = scratch.slots.size();
    }

    void write(const WorldView& world) const {
        for (std::size_t i = 0; i < writes_.size(); ++i) {
            if (!writes_[i].slots.empty())
                world.deliver(plant_, orders_[i].attribute, writes_[i].slots, writes_[i].values,
                              orders_[i].rule);
        }
        world.count_visited(visited_);
    }

private:
    struct Write {
        std::vector<Slot> slots;
        std::vector<double> values;
    };
    struct Scratch {
        std::vector<Slot> slots;
        std::vector<PlacedBody> leafy;
        std::vector<PlacedBody> bare;  ///< The wood of limbs without leaves.
        std::vector<LightField::Catch> catches;
        std::array<LimbValues, limbs_in_chunk> values;
        std::vector<double> old;
    };

    void list_due(const LightField& field, bool needs_views, Scratch& scratch) {
        scratch.leafy.clear();
        scratch.bare.clear();
        std::size_t last_limb = limbs_in_chunk;
        bodies_->for_each([&](const PlacedBody& placed) {
            const Body& body = placed.body;
            // A limb's leaves speak for it, and its wood only if it has none.
            if (std::exchange(last_limb, body.limb) == body.limb || (body.blades == 0 && !needs_views))
                return;
            if (!due_[body.limb] && !(may_be_relit_ && field.is_relit(placed))) return;
            due_[body.limb] = true;
            (body.blades > 0 ? scratch.leafy : scratch.bare).push_back(placed);
        });
        scratch.slots.clear();
        const std::size_t end = due_.none() ? 0 : std::min(first_slot_ + limbs_in_chunk, plant_.slot_count());
        for (std::size_t index = first_slot_; index < end; ++index) {
            if (due_[index - first_slot_] && plant_.is_alive(static_cast<Slot>(index)))
                scratch.slots.push_back(static_cast<Slot>(index));
        }
    }

    static void fill_in_view(const View& view, const Daylight& daylight, LimbValues& values) {
        const Vec3 brightest = daylight.brightest_in(view);
        values[index_of(Value::sky)] = std::min(view.level[of_sky], 1.0);
        values[index_of(Value::sunlit)] = std::min(view.level[of_beam], 1.0);
        values[index_of(Value::bright_x)] = brightest.x;
        values[index_of(Value::bright_y)] = brightest.y;
        values[index_of(Value::bright_z)] = brightest.z;
    }

    static void fill_in_leaves(double area, double light, double direct, LimbValues& values) {
        if (area == 0) return;
        const double sunlit = values[index_of(Value::sunlit)];
        const double on_shaded = std::max(light - direct, 0.0) / area;
        values[index_of(Value::leaf_area)] = area;
        values[index_of(Value::on_shaded)] = on_shaded;
        values[index_of(Value::on_sunlit)] = on_shaded + (sunlit > 0 ? direct / (sunlit * area) : 0);
    }

    void list_news(const Order& order, Scratch& scratch, Write& write) const {
        scratch.old.resize(scratch.slots.size());
        plant_.read(order.attribute, Whose::own, scratch.slots, scratch.old);
        write.slots.reserve(scratch.slots.size());
        write.values.reserve(scratch.slots.size());
        for (std::size_t i = 0; i < scratch.slots.size(); ++i) {
            const Slot slot = scratch.slots[i];
            const double value = scratch.values[index_of(slot) - first_slot_][index_of(order.value)];
            if (value == scratch.old[i] || (order.rule && !order.covers(plant_.kind(slot)))) continue;
            write.slots.push_back(slot);
            write.values.push_back(value);
        }
    }

    PlantView plant_;
    std::span<const Order> orders_;
    const BodyList* bodies_;
    std::size_t first_slot_;
    Limbs due_;
    bool may_be_relit_;
    std::vector<Write> writes_;  ///< One for each order.
    std::size_t visited_ = 0;
};

}  // namespace

Vec3 Daylight::brightest_in(const View& view) const {
    const Vec3 pull = view.pull[of_sky] * brightness[of_sky] + view.pull[of_beam] * brightness[of_beam];
    return unit(pull != Vec3{} ? pull : view.pull[of_sky] + view.pull[of_beam]);
}

void Delivery::add_plant(const PlantView& plant, const WorldView& world) {
    std::vector<Order> orders;
    std::vector<AttributeId> attributes;
    for (const auto& [request, kinds, rule] : plant.requests<AbsorbedRequest>()) {
        Order& order = orders.emplace_back(Order{Value::absorbed, request->attribute, rule});
        for (const KindId kind : kinds) {
            order.kinds.resize(std::max(order.kinds.size(), index_of(kind) + 1));
            order.kinds[index_of(kind)] = true;
        }
        // If a rule writes to it, it is put right.
        attributes.push_back(request->attribute);
    }
    for (std::size_t i = 0; i < value_texts.size(); ++i) {
        if (world.is_read(plant, value_texts[i].name))
            orders.push_back({static_cast<Value>(i), world.value(plant, value_texts[i].name)});
    }
    world.watch_shapes(plant, std::move(attributes));
    const auto last = orders_.rbegin();
    auto shared = last != orders_.rend() && *last->second == orders
                      ? last->second
                      : std::make_shared<const std::vector<Order>>(std::move(orders));
    orders_[plant.plant().id()] = std::move(shared);
}

bool Delivery::is_wanted(PlantId id, Value value) const {
    return std::ranges::count(*orders_.at(id), value, &Order::value) > 0;
}

bool Delivery::senses(PlantId id) const {
    return std::ranges::any_of(*orders_.at(id), needs_view);
}

void Delivery::deliver(BodyStore& store, const LightField& field, const Daylight& daylight, bool has_traced,
                       const WorldView& world) {
    // Lists for the limbs of all plants at once would take more memory than their bodies.
    constexpr std::size_t chunks_in_wave = 256;
    const bool is_all_due = std::exchange(delivered_, daylight) != daylight;
    if (!is_all_due && !has_traced) return;
    std::vector<ChunkJob> jobs;
    const auto run_wave = [&] {
        world.in_parallel(jobs.size(), [&](std::size_t i) { jobs[i].run(field, daylight); });
        for (const ChunkJob& job : jobs) job.write(world);
        jobs.clear();
    };
    for (auto& [id, chunks] : store.plants()) {
        for (std::size_t number = 0; number < chunks.size(); ++number) {
            ChunkJob::Limbs due = std::exchange(chunks[number].changed, {});
            if (is_all_due) due.set();
            const bool may_be_relit = has_traced && field.may_be_relit(chunks[number].box);
            const std::optional<PlantView> plant = may_be_relit || due.any() ? world.plant(id) : std::nullopt;
            if (!plant || orders_.at(id)->empty()) continue;
            jobs.emplace_back(*plant, *orders_.at(id), chunks[number].list, number, due, may_be_relit);
            if (jobs.size() == chunks_in_wave) run_wave();
        }
    }
    run_wave();
}

}  // namespace meristem::detail::radiation
