#pragma once

#include <meristem/framework/plant_view.h>
#include <meristem/framework/rule.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <typeinfo>
#include <utility>
#include <vector>

namespace meristem {

namespace detail {
struct BoundProgram;
}

/// Formulas that are ready to be evaluated for the limbs of one species: see RuleBuilder::bind.
class BoundFormulas {
public:
    BoundFormulas() = default;
    explicit BoundFormulas(std::shared_ptr<const detail::BoundProgram> bound) : bound_(std::move(bound)) {}

    /// For the framework. Throws InvalidInput if nothing has been bound.
    [[nodiscard]] const detail::BoundProgram& bound() const;

private:
    std::shared_ptr<const detail::BoundProgram> bound_;
};

/// For each formula, a value for each limb.
using Columns = std::vector<std::vector<double>>;

/// A stretch of the tick, in ticks since the start of the run.
struct TickPart {
    double start = 0.0;
    double end = 0.0;
    /// The latest at which a table of conditions has its value from within it, and not that of its next row.
    double last_inside = 0.0;
};

/// For evaluating formulas otherwise than as things stand.
struct Trial {
    /// For each of RuleBuilder::input, a value for each limb.
    std::span<const std::vector<double>> inputs{};
    /// For each limb, its `index`. Each index draws other random numbers.
    std::span<const std::uint32_t> copies{};
    /// As if the tick ran from the first to the second, in ticks since the start of the run.
    std::optional<std::pair<double, double>> during{};
};

/// A batch rule's turn on one plant in one tick. The plant's structure stays as it is until the turn ends.
class Batch : public PlantView {
public:
    enum class Which {
        awake,  ///< `slots()`, and any limbs that `set` has woken since.
        all,    ///< All that the rule covers. They count as tried.
    };
    enum class Order { any, base_first, tips_first };

    /// So many limbs' values stay in the processor's cache from reading to writing.
    static constexpr std::size_t chunk_size = 512;

    explicit Batch(Pass& pass);

    /// @name Limbs
    /// @{
    /// The limbs to try, in rising order: those of the rule's kinds that are awake.
    [[nodiscard]] std::span<const Slot> slots() const { return slots_; }
    /// Calls `visit` with those, at most `chunk_size` at a time.
    template <class Visit>
    void for_each_chunk(Visit visit) const {
        for (std::size_t first = 0; first < slots_.size(); first += chunk_size)
            visit(slots_.subspan(first, std::min(chunk_size, slots_.size() - first)));
    }
    /// Base first puts each limb after those below it. Awake limbs then come level by level.
    void list(Which which, Order order, std::vector<Slot>& slots);
    /// With Reads::departures: slots that may have held a limb of the rule's in its last turn, and now do
    /// not.
    [[nodiscard]] std::span<const Slot> departed() const;
    /// Whether it is a living limb of one of the rule's kinds.
    [[nodiscard]] bool covers(Slot slot) const;
    /// Parameters, random numbers and changes of structure, just as a RuleFor has them. Ask once for each
    /// limb.
    [[nodiscard]] Context context(Slot slot) const { return pass_->context(limb(slot)); }
    /// @}

    /// @name Time
    /// @{
    [[nodiscard]] Tick tick() const;
    /// The time that so many ticks take.
    [[nodiscard]] double duration(double ticks) const;
    /// This tick, which is shorter than 1 if the run stops within it.
    [[nodiscard]] TickPart whole_tick() const;
    /// The same, cut at each row of the tables that these formulas read, where they may jump or bend.
    [[nodiscard]] std::vector<TickPart> tick_between_rows(const BoundFormulas& formulas) const;
    /// @}

    /// @name Formulas
    /// @{
    /// A limb may be listed several times.
    void evaluate(const BoundFormulas& formulas, std::span<const Slot> slots, Columns& values,
                  const Trial& trial = {}) const;
    /// The first formula, for one limb.
    [[nodiscard]] double evaluate(const BoundFormulas& formulas, Slot slot) const;
    /// @}

    /// @name Writing
    /// Unlike `set`, these take effect together when the turn ends, as in a scene's rules. Write to a limb's
    /// attribute only once in a turn.
    /// @{
    void write(AttributeId attribute, std::span<const Slot> slots, std::span<const double> values);
    void write(AttributeId attribute, Slot slot, double value);
    /// @}

    /// @name Sleep and tallies
    /// @{
    /// Has them tried in the next tick, even if nothing changes.
    void keep_awake(std::span<const Slot> slots);
    /// Has the limb tried in that tick. It may be tried sooner, and the rule then has to ask again.
    void wake_at(Slot slot, Tick tick);
    void fired(std::size_t times = 1);
    /// For limbs that it looks at besides `slots()`.
    void count_tried(std::size_t limbs);
    /// @}

    /// Throws InvalidInput if the world's budget has no room for so many more limbs.
    void check_room(std::size_t limbs) const;
    /// Call it now and then in long work: see World::abandon_tick_when.
    void check_abandoned() const;

    /// This thread's own object of that type, for buffers that should keep their memory. Whatever it holds is
    /// left over from any other plant or rule.
    template <class Scratch>
    [[nodiscard]] Scratch& scratch() const {
        std::shared_ptr<void>& held = scratch(typeid(Scratch));
        if (!held) held = std::make_shared<Scratch>();
        return *static_cast<Scratch*>(held.get());
    }

    [[nodiscard]] Pass& pass() const { return *pass_; }

private:
    [[nodiscard]] std::shared_ptr<void>& scratch(const std::type_info& type) const;

    Pass* pass_;
    std::span<const Slot> slots_;
};

}  // namespace meristem
