#pragma once

#include <meristem/framework/attribute_ids.h>
#include <meristem/framework/plant.h>
#include <meristem/framework/pose.h>
#include <meristem/framework/reads.h>

#include <any>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <typeinfo>
#include <vector>

namespace meristem {

class PlantData;
class WorldSystem;
struct WorldSettings;

/// What a rule has asked of a world system: see RuleBuilder::leave_to_system.
template <class Settings>
struct SystemRequest {
    const Settings* settings = nullptr;
    std::span<const KindId> kinds;  ///< Those that the rule covers.
    RuleId rule{};                  ///< For WorldView::deliver.
};

/// One plant, with its limbs named by slot: the quick way for batch rules and world systems to reach them.
/// It is a handle, cheap to copy. Do not keep one beyond the call that gave it to you.
///
/// Slots are below `slot_count()`, and ids must be of this plant's species. Neither is checked.
class PlantView {
public:
    explicit PlantView(detail::PlantState& plant);

    [[nodiscard]] const Plant& plant() const;
    [[nodiscard]] const WorldSettings& world_settings() const;

    /// @name Links
    /// A missing relative is `ground`.
    /// @{
    [[nodiscard]] std::size_t slot_count() const { return links_->slot_count; }
    [[nodiscard]] bool is_alive(Slot slot) const { return level(slot) != 0; }
    [[nodiscard]] std::uint32_t level(Slot slot) const {
        return links_->levels[static_cast<std::size_t>(slot)];
    }
    [[nodiscard]] Slot parent(Slot slot) const { return links_->parents[static_cast<std::size_t>(slot)]; }
    [[nodiscard]] Slot next(Slot slot) const { return links_->nexts[static_cast<std::size_t>(slot)]; }
    [[nodiscard]] bool is_lateral(Slot slot) const { return next(parent(slot)) != slot; }
    [[nodiscard]] std::size_t child_count(Slot slot) const;
    /// Appends those relatives of each limb that exist. The ground's children are the roots.
    void append_relatives(std::span<const Slot> slots, Whose whose, std::vector<Slot>& relatives) const;
    /// The first children of a limb on which the attribute is not 0, up to `most`. However many children the
    /// limb has, it costs about what it finds.
    void append_children_with(AttributeId attribute, Slot slot, std::size_t most,
                              std::vector<Slot>& children) const;
    /// Replaces the limbs by themselves and all that they bear, each once and after its parent.
    void extend_to_branches(std::vector<Slot>& slots) const;
    /// @}

    /// @name Living limbs
    /// @{
    [[nodiscard]] const Limb& limb(Slot slot) const;
    [[nodiscard]] KindId kind(Slot slot) const;
    /// The tick in which it was born, with a fraction if that was within the tick.
    [[nodiscard]] double birth_tick(Slot slot) const;
    /// Born since poses were last updated, so that it has none yet.
    [[nodiscard]] bool is_newborn(Slot slot) const;
    /// "limb 7 (apex) of plant 0", for messages.
    [[nodiscard]] std::string describe(Slot slot) const;
    /// @}

    /// @name Attributes
    /// The ground reads as 0, and so does a limb whose kind lacks the attribute.
    /// @{
    [[nodiscard]] std::optional<AttributeId> find_attribute(std::string_view name) const;
    [[nodiscard]] double get(AttributeId attribute, Slot slot) const;
    /// One value for each slot. Children and siblings are added up.
    void read(AttributeId attribute, Whose whose, std::span<const Slot> slots,
              std::span<double> values) const;
    /// Both write at once, and wake the rules that read it. They throw InvalidInput for an impossible value.
    void set(AttributeId attribute, Slot slot, double value) const;
    void set(AttributeId attribute, std::span<const Slot> slots, std::span<const double> values) const;
    /// @}

    /// @name Variables of the whole plant
    /// @{
    [[nodiscard]] double get(PlantVariableId variable) const;
    /// At once. Throws InvalidInput unless the value is finite.
    void set(PlantVariableId variable, double value) const;
    /// @}

    /// @name Poses
    /// @{
    /// As of the last update, which for a rule is the start of the tick. The ground's is the plant's foot.
    [[nodiscard]] Pose pose(Slot slot) const;
    [[nodiscard]] const Vec3& tip(Slot slot) const;
    /// As its attributes are now.
    [[nodiscard]] Placement placement(Slot slot) const;
    /// Whether its length, angles or parent have changed since that update.
    [[nodiscard]] bool is_displaced(Slot slot) const;
    void append_displaced(std::vector<Slot>& slots) const;
    /// @}

    /// @name World systems
    /// @{
    /// Null if the world has none of exactly that class. A rule must only read it.
    template <class System>
    [[nodiscard]] const System* find_system() const {
        return static_cast<const System*>(find_system(typeid(System)));
    }
    /// The plant's own object of this subclass of PlantData, which is made when first asked for.
    template <class Data>
    [[nodiscard]] Data& data() const {
        Data* const known = find_data<Data>();
        return known != nullptr ? *known
                                : static_cast<Data&>(add_data(typeid(Data), std::make_unique<Data>()));
    }
    template <class Data>
    [[nodiscard]] Data* find_data() const {
        return static_cast<Data*>(find_data(typeid(Data)));
    }
    /// In the order of the species' rules.
    template <class Settings>
    [[nodiscard]] std::vector<SystemRequest<Settings>> requests() const {
        std::vector<SystemRequest<Settings>> found;
        for (const auto& [request, kinds, rule] : all_requests()) {
            if (const auto* settings = std::any_cast<Settings>(request))
                found.push_back({settings, kinds, rule});
        }
        return found;
    }
    /// @}

    /// For the built-in systems.
    [[nodiscard]] detail::PlantState& state() const { return *plant_; }

private:
    [[nodiscard]] const WorldSystem* find_system(const std::type_info& type) const;
    [[nodiscard]] PlantData* find_data(const std::type_info& type) const;
    [[nodiscard]] PlantData& add_data(const std::type_info& type, std::unique_ptr<PlantData> data) const;
    [[nodiscard]] std::vector<SystemRequest<std::any>> all_requests() const;

    detail::PlantState* plant_;
    const detail::Relatives* links_;
};

/// What a world system keeps for one plant, such as the insects on it: see PlantView::data. It is not saved
/// unless its system does that.
///
/// The hooks run in the midst of the plant's edits, on the plant's thread. They may change this object and
/// what it alone owns, and must not change the plant.
class PlantData {
public:
    enum class Removal {
        cut,       ///< With all that it bears.
        alone,     ///< Its children move to its parent.
        detached,  ///< After `on_detached`.
    };
    /// Gets the new plant, and the slots that the branch's limbs have there.
    using Arrival = std::function<void(PlantView, std::span<const Slot>)>;

    PlantData() = default;
    PlantData(const PlantData&) = delete;
    PlantData& operator=(const PlantData&) = delete;
    virtual ~PlantData() = default;

    /// `source` is the limb on its axis that it came from; the ground if it starts a branch.
    virtual void on_born(PlantView /*plant*/, Slot /*limb*/, Slot /*source*/) {}
    /// Follows `on_born` of the upper piece. The lower has kept that share of its length.
    virtual void on_split(PlantView /*plant*/, Slot /*lower*/, Slot /*upper*/, double /*kept*/) {}
    /// The limb has been cut to a stub of that share of its length.
    virtual void on_shortened(PlantView /*plant*/, Slot /*limb*/, double /*kept*/) {}
    /// The limb is dead, but its attributes, pose and parent can still be read.
    virtual void on_removed(PlantView /*plant*/, Slot /*limb*/, Removal /*how*/) {}
    /// These limbs are about to become a plant. Returns what to do once they are, if anything.
    [[nodiscard]] virtual Arrival on_detached(PlantView /*plant*/, std::span<const Slot> /*branch*/) {
        return {};
    }
};

}  // namespace meristem
