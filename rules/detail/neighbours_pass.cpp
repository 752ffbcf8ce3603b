#include <meristem/framework/detail/base/cell_grid.h>
#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/rules/detail/neighbours_pass.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

namespace meristem::detail {
namespace {

// One rule's limbs, as they were in its last turn.
class LimbMap {
public:
    struct Record {
        Vec3 tip;
        KindId kind{};
        bool is_present = false;
        std::uint32_t place = 0;  ///< In its cell.
    };

    explicit LimbMap(double within) : within_(within), grid_(within) {}

    [[nodiscard]] std::size_t size() const { return size_; }
    const Record& operator[](Slot slot) const { return records_[slot]; }

    /// Adds where the limb was and where it is to `stirred`, if anything has changed.
    void update(Slot slot, Record now, std::vector<Vec3>& stirred) {
        if (slot >= records_.next_id()) grow_column(index_of(slot) + 1, records_);
        Record& record = records_[slot];
        if (record.is_present == now.is_present && record.tip == now.tip && record.kind == now.kind) return;
        if (record.is_present) {
            std::vector<Slot>& cell = grid_.at(record.tip.x, record.tip.z);
            records_[cell.back()].place = record.place;
            cell[record.place] = cell.back();
            cell.pop_back();
            grid_.drop_if_empty(record.tip.x, record.tip.z);
            stirred.push_back(record.tip);
            --size_;
        }
        record = now;
        if (!now.is_present) return;
        std::vector<Slot>& cell = grid_.at(now.tip.x, now.tip.z);
        record.place = static_cast<std::uint32_t>(cell.size());
        cell.push_back(slot);
        stirred.push_back(now.tip);
        ++size_;
    }

    /// For all limbs within reach of the place, and some more.
    template <class Visit>
    void for_each_near(const Vec3& place, Visit visit) {
        grid_.for_each_near(place.x, place.z, within_, [&](const std::vector<Slot>& cell) {
            std::ranges::for_each(cell, visit);
            return true;
        });
    }

private:
    double within_;
    CellGrid<Slot> grid_;
    IdVector<Slot, Record> records_;
    std::size_t size_ = 0;
};

// A reload brings other rules, and the maps of those that are gone then go too.
struct LimbMaps final : PlantData {
    std::map<std::weak_ptr<const void>, LimbMap, std::owner_less<>> by_rule;
};

struct NeighbourScratch {
    std::vector<Vec3> stirred;
    std::vector<Slot> listed;
    SlotSet due;
    /// In the order in which their parts are added up.
    std::vector<std::tuple<double, KindId, Slot>> others;
    std::array<std::vector<double>, 2> inputs;
    std::vector<Slot> copies;
    Columns parts;
};

class NeighboursPass {
public:
    NeighboursPass(const NeighboursSettings& settings, RuleBuilder& builder)
        : within_(settings.within), attribute_(builder.attribute(settings.attribute)) {
        const Formula part =
            builder.resolve(settings.sum, {{"rise", builder.input(0)}, {"offset", builder.input(1)}});
        part_ = builder.bind({part});
        starts_afresh_ = builder.changes_by_itself(part);
        builder.depends_on(part_);
        builder.depends_on(attribute_);
        builder.reads().pose().departures();
    }

    void operator()(Batch& batch) const {
        auto& scratch = batch.scratch<NeighbourScratch>();
        auto& maps = batch.data<LimbMaps>().by_rule;
        std::erase_if(maps, [](const auto& entry) { return entry.first.expired(); });
        if (starts_afresh_) maps.erase(identity_);
        const auto [entry, is_new] = maps.try_emplace(identity_, within_);
        list_due(entry->second, is_new, scratch, batch);
        for (const Slot slot : scratch.listed) {
            const double sum = sum_for(slot, entry->second, scratch, batch);
            if (sum == batch.get(attribute_, slot)) continue;
            batch.write(attribute_, slot, sum);
            batch.fired();
        }
    }

private:
    void list_due(LimbMap& map, bool is_new, NeighbourScratch& scratch, Batch& batch) const {
        scratch.stirred.clear();
        const auto note = [&](Slot slot) {
            map.update(slot, {batch.tip(slot), batch.kind(slot), true}, scratch.stirred);
        };
        for (const Slot slot : batch.departed()) map.update(slot, {}, scratch.stirred);
        std::ranges::for_each(batch.slots(), note);
        // Finding the neighbours of many costs more than trying the others.
        if (is_new || scratch.stirred.size() > map.size() / 2) {
            batch.list(Batch::Which::all, Batch::Order::any, scratch.listed);
            if (is_new) std::ranges::for_each(scratch.listed, note);
            return;
        }
        scratch.due.clear();
        scratch.due.insert(batch.slots());
        for (const Vec3& place : scratch.stirred) {
            map.for_each_near(place, [&](Slot slot) {
                if (offset_between(place, map[slot].tip) <= within_) scratch.due.insert(slot);
            });
        }
        scratch.listed.clear();
        scratch.due.append_to(scratch.listed);
        batch.count_tried(scratch.listed.size() - batch.slots().size());
    }

    static double offset_between(const Vec3& from, const Vec3& to) {
        const Vec3 apart = to - from;
        return std::sqrt(apart.x * apart.x + apart.z * apart.z);
    }

    double sum_for(Slot slot, LimbMap& map, NeighbourScratch& scratch, const Batch& batch) const {
        const Vec3 tip = map[slot].tip;
        scratch.others.clear();
        map.for_each_near(tip, [&](Slot other) {
            const Vec3& there = map[other].tip;
            if (other != slot && there.x >= tip.x - within_ && there.x <= tip.x + within_ &&
                offset_between(tip, there) <= within_)
                scratch.others.emplace_back(there.x, map[other].kind, other);
        });
        std::ranges::sort(scratch.others);
        auto& [rises, offsets] = scratch.inputs;
        rises.clear();
        offsets.clear();
        for (const auto& [x, kind, other] : scratch.others) {
            rises.push_back(map[other].tip.y - tip.y);
            offsets.push_back(offset_between(tip, map[other].tip));
        }
        scratch.copies.assign(rises.size(), slot);
        batch.evaluate(part_, scratch.copies, scratch.parts, {.inputs = scratch.inputs});
        return std::accumulate(scratch.parts[0].begin(), scratch.parts[0].end(), 0.0);
    }

    double within_;
    AttributeId attribute_;
    BoundFormulas part_;
    bool starts_afresh_ = false;  ///< All its sums can change in any tick.
    std::shared_ptr<const void> identity_ = std::make_shared<char>();
};

}  // namespace

std::shared_ptr<const Rule> compile_neighbours(const NeighboursSettings& settings, RuleBuilder& builder) {
    return builder.finish(NeighboursPass(settings, builder));
}

}  // namespace meristem::detail
