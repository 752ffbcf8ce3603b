#pragma once

#include <meristem/framework/archive.h>
#include <meristem/framework/detail/systems/extrusion/section.h>
#include <meristem/framework/detail/systems/extrusion/sheet.h>

#include <span>

namespace meristem::detail {

/// Joins each section of a world to the next, by the standard rule of "Visualization of developmental
/// processes by extrusion in space-time". It only ever adds triangles.
class ExtrusionRecorder {
public:
    explicit ExtrusionRecorder(std::shared_ptr<const ExtrusionPlan> plan) : plan_(std::move(plan)) {}

    void save(ArchiveWriter& out) { out(record_); }
    /// Throws InvalidInput if the record contradicts itself.
    void restore(ExtrusionRecord record);

    [[nodiscard]] const ExtrusionPlan& plan() const { return *plan_; }
    void adopt(std::shared_ptr<const ExtrusionPlan> plan) { plan_ = std::move(plan); }

    /// Takes in the plant's births since the last call, and has it note those from now on.
    void follow(PlantState& plant);
    /// Throws GrowthError if the surface gets too large, or a formula gives no number.
    void take_section(WorldState& world);
    /// At the end of a tick.
    void record(WorldState& world, std::span<PlantState* const> changed);

    [[nodiscard]] std::span<const SheetVertex> vertices() const { return record_.vertices; }
    /// How many of those there were before the last tick.
    [[nodiscard]] std::size_t earlier_vertices() const { return earlier_; }
    /// How far a vertex lies from its place in the plane, for each unit of time after the present.
    [[nodiscard]] Vec3 drift() const;
    [[nodiscard]] std::pair<double, double> value_range() const {
        return {record_.least_value, record_.most_value};
    }

private:
    void move_along_path(WorldState& world);
    void take_section(const PlantState& plant, Registers& registers);
    [[nodiscard]] SheetVertex vertex_of(const Link& link, bool at_tip) const;
    void join(const SheetVertex* before, std::span<const Link* const> successor);
    [[nodiscard]] Trail& trail_of(const PlantState& plant);

    std::shared_ptr<const ExtrusionPlan> plan_;
    ExtrusionRecord record_;
    std::size_t earlier_ = 0;
    double time_ = 0.0;
    Vec3 centre_;
    double scale_ = 1.0;
};

}  // namespace meristem::detail
