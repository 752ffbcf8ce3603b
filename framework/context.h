#pragma once

#include <meristem/framework/limb.h>
#include <meristem/framework/shoot.h>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace meristem {

namespace detail {
struct PassState;
}

/// What a rule may know and do while it looks at one limb.
class Context {
public:
    [[nodiscard]] Tick tick() const;
    [[nodiscard]] double time() const;
    [[nodiscard]] double dt() const;
    /// A parameter of the species. Throws InvalidInput if there is none of that name.
    [[nodiscard]] double parameter(std::string_view name) const;
    /// One of the scene's `conditions`, or a name of its calendar's such as "day_length", now. Throws
    /// InvalidInput if there is none of that name.
    [[nodiscard]] double condition(const std::string& name) const;
    /// One of the scene's `functions`. It may read parameters, but neither limbs nor the clock. Throws
    /// InvalidInput.
    [[nodiscard]] double function(const std::string& name, std::initializer_list<double> arguments) const;
    /// The running total, with this pass's births and removals so far. Needs Reads::world_totals.
    [[nodiscard]] std::size_t world_limbs() const;

    /// @name Random numbers
    /// Each depends only on the seed, plant, limb, rule, tick and the number of draws before it here.
    /// @{
    [[nodiscard]] double uniform(double low, double high) const;
    [[nodiscard]] double normal(double mean, double deviation) const;
    [[nodiscard]] bool chance(double probability) const;
    /// @}

    /// Leave to change any limb of the same plant during this pass.
    [[nodiscard]] Limb& edit(const Limb& limb);

    /// @name Structural edits
    /// They mean what Plant's do, and take effect together at the end of the pass.
    /// @{
    void sprout(const Limb& parent, const Shoot& shoot);
    void insert(const Limb& limb, const Shoot& shoot);
    void split(const Limb& limb, double at);
    void become(const Limb& limb, std::string_view kind);
    void remove_limb(const Limb& limb);
    void remove_branch(const Limb& limb);
    void cut(const Limb& limb, double at = 0);
    void detach(const Limb& limb);
    /// @}

private:
    friend class Pass;
    Context(detail::PassState& pass, Slot slot) : pass_(&pass), slot_(slot) {}
    [[nodiscard]] std::uint32_t next_draw() const;

    detail::PassState* pass_;
    Slot slot_;
    mutable std::uint32_t draws_ = 0;
};

}  // namespace meristem
