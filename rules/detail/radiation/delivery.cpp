#include <meristem/rules/detail/radiation/delivery.h>

namespace meristem::detail::radiation {
namespace {

bool needs_more_than_catches(const Order& order) {
    return order.value != Value::absorbed;
}

using LimbValues = std::array<double, index_of(Value::absorbed) + 1>;

/// Works out one chunk's values, on any thread.
class ChunkJob {
public:
    struct Write {
        std::vector<Slot> slots;
        std::vector<double> values;
    };

    ChunkJob(Chunk& chunk, std::size_t number, std::optional<PlantView> plant, std::span<const Order> orders)
        : chunk_(&chunk), first_slot_(number * limbs_in_chunk), plant_(plant), orders_(orders) {}

    void run(const LightField& field, const Daylight& daylight, bool may_be_relit, bool is_all_due) {
        thread_local Scratch storage;
        Scratch& scratch = storage;
        std::bitset<limbs_in_chunk> due = std::exchange(chunk_->changed, {});
        if (is_all_due) due.set();
        const bool needs_views = std::ranges::any_of(orders_, needs_more_than_catches);
        catch_anew(field, may_be_relit, needs_views, due, scratch);
        if (!plant_ || orders_.empty() || due.none()) return;

        scratch.slots.clear();
        for (std::size_t limb = 0; limb < std::min(limbs_in_chunk, plant_->slot_count() - first_slot_);
             ++limb) {
            const auto slot = static_cast<Slot>(first_slot_ + limb);
            if (due[limb] && plant_->is_alive(slot)) scratch.slots.push_back(slot);
        }
        work_out(field, daylight, needs_views, due, scratch);
        for (const Order& order : orders_) list_news(order, scratch, writes_.emplace_back());
    }

    void write(const WorldView& world) const {
        for (std::size_t i = 0; plant_ && i < writes_.size(); ++i) {
            if (!writes_[i].slots.empty())
                world.deliver(*plant_, orders_[i].attribute, writes_[i].slots, writes_[i].values,
                              orders_[i].rule);
        }
        world.count_visited(gathered_);
    }

private:
    struct Scratch {
        std::vector<PlacedBody> leafy;
        std::vector<std::size_t> places;  ///< Of those, among the chunk's catches.
        std::vector<LightField::Catch> catches;
        std::array<float, limbs_in_chunk> direct;
        std::array<LimbValues, limbs_in_chunk> values;
        std::vector<Slot> slots;
        std::vector<double> old;
    };

    /// Adds the limbs that are relit to `due`.
    void catch_anew(const LightField& field, bool may_be_relit, bool needs_views,
                    std::bitset<limbs_in_chunk>& due, Scratch& scratch) {
        const bool is_uncaught = std::exchange(chunk_->is_uncaught, false);
        if (!is_uncaught && !may_be_relit && !needs_views) return;
        scratch.leafy.clear();
        scratch.places.clear();
        std::size_t count = 0;
        chunk_->list.for_each([&](const PlacedBody& placed) {
            const bool is_leafy = placed.body.blades > 0;
            if (!is_leafy && !needs_views) return;
            const bool is_relit = may_be_relit && field.is_relit(placed);
            if (is_relit) due[placed.body.limb] = true;
            if (is_leafy && (is_uncaught || is_relit || (needs_views && due[placed.body.limb]))) {
                scratch.leafy.push_back(placed);
                scratch.places.push_back(count);
            }
            count += is_leafy ? 1 : 0;
        });
        if (chunk_->catches.size() != count) chunk_->catches = std::vector<BySource<float>>(count);
        field.gather(scratch.leafy, scratch.catches);
        for (std::size_t i = 0; i < scratch.leafy.size(); ++i) {
            chunk_->catches[scratch.places[i]] = scratch.catches[i].all;
            scratch.direct[scratch.leafy[i].body.limb] = scratch.catches[i].direct;
        }
        gathered_ = scratch.leafy.size();
    }

    void work_out(const LightField& field, const Daylight& daylight, bool needs_views,
                  const std::bitset<limbs_in_chunk>& due, Scratch& scratch) const {
        const double unit = field.spacing().area_unit();
        for (const Slot slot : scratch.slots) {
            LimbValues& values = scratch.values[index_of(slot) - first_slot_];
            if (needs_views) values = {};
            values[index_of(Value::absorbed)] = 0;
            values[index_of(Value::daytime)] = daylight.daytime;
        }
        const BySource<float>* next_catch = chunk_->catches.data();
        std::size_t last_limb = limbs_in_chunk;
        chunk_->list.for_each([&](const PlacedBody& placed) {
            const Body& body = placed.body;
            const BySource<float> caught = body.blades > 0 ? *next_catch++ : BySource<float>{};
            // A limb's leaves speak for it, and its wood only if it has none.
            if (std::exchange(last_limb, body.limb) == body.limb || !due[body.limb]) return;
            LimbValues& values = scratch.values[body.limb];
            const double light =
                daylight.brightness[of_sky] * caught[of_sky] + daylight.brightness[of_beam] * caught[of_beam];
            values[index_of(Value::absorbed)] = light * daylight.absorptance * unit;
            if (!needs_views) return;
            const View view = field.view_from(placed);
            const Vec3 brightest = daylight.brightest_in(view);
            const double sunlit = std::min(view.level[of_beam], 1.0);
            values[index_of(Value::sky)] = std::min(view.level[of_sky], 1.0);
            values[index_of(Value::sunlit)] = sunlit;
            values[index_of(Value::bright_x)] = brightest.x;
            values[index_of(Value::bright_y)] = brightest.y;
            values[index_of(Value::bright_z)] = brightest.z;
            if (body.blades == 0 || body.area == 0) return;
            const double direct = daylight.brightness[of_beam] * scratch.direct[body.limb];
            const double on_shaded = std::max(light - direct, 0.0) / body.area;
            values[index_of(Value::leaf_area)] = body.area * unit;
            values[index_of(Value::on_shaded)] = on_shaded;
            values[index_of(Value::on_sunlit)] = on_shaded + (sunlit > 0 ? direct / (sunlit * body.area) : 0);
        });
    }

    void list_news(const Order& order, Scratch& scratch, Write& write) const {
        const PlantView& plant = plant_.value();
        scratch.old.resize(scratch.slots.size());
        plant.read(order.attribute, Whose::own, scratch.slots, scratch.old);
        write.slots.reserve(scratch.slots.size());
        write.values.reserve(scratch.slots.size());
        for (std::size_t i = 0; i < scratch.slots.size(); ++i) {
            const Slot slot = scratch.slots[i];
            const double value = scratch.values[index_of(slot) - first_slot_][index_of(order.value)];
            if (value == scratch.old[i] ||
                (order.rule && !std::ranges::binary_search(order.kinds, plant.kind(slot))))
                continue;
            write.slots.push_back(slot);
            write.values.push_back(value);
        }
    }

    Chunk* chunk_;
    std::size_t first_slot_;
    std::optional<PlantView> plant_;  ///< Not for another process's.
    std::span<const Order> orders_;
    std::vector<Write> writes_;  ///< One for each order.
    std::size_t gathered_ = 0;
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
        std::ranges::sort(
            orders
                .emplace_back(Order{Value::absorbed, request->attribute, rule, {kinds.begin(), kinds.end()}})
                .kinds);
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
    return std::ranges::any_of(*orders_.at(id), needs_more_than_catches);
}

void Delivery::deliver(BodyStore& store, const LightField& field, const Daylight& daylight, bool has_traced,
                       const WorldView& world) {
    // Lists for the limbs of all plants at once would take more memory than their bodies.
    constexpr std::size_t chunks_in_wave = 256;
    const bool is_all_due = std::exchange(delivered_, daylight) != daylight;
    if (!is_all_due && !has_traced) return;
    std::vector<std::pair<ChunkJob, bool>> jobs;
    const auto run_wave = [&] {
        world.in_parallel(jobs.size(), [&](std::size_t i) {
            jobs[i].first.run(field, daylight, jobs[i].second, is_all_due);
        });
        for (const auto& job : jobs) job.first.write(world);
        jobs.clear();
    };
    for (auto& [id, chunks] : store.plants()) {
        for (std::size_t number = 0; number < chunks.size(); ++number) {
            const bool may_be_relit = has_traced && field.may_be_relit(chunks[number].box);
            if (!is_all_due && !may_be_relit && chunks[number].changed.none()) continue;
            const std::optional<PlantView> plant = world.plant(id);
            jobs.emplace_back(
                ChunkJob(chunks[number], number, plant, plant ? *orders_.at(id) : std::span<const Order>()),
                may_be_relit);
            if (jobs.size() == chunks_in_wave) run_wave();
        }
    }
    run_wave();
}

}  // namespace meristem::detail::radiation
