#pragma once

#include <meristem/framework/errors.h>
#include <meristem/framework/world_system.h>

#include <memory>
#include <string>
#include <typeinfo>
#include <vector>

namespace meristem::detail {

class PlantState;

/// A world's systems, in the order in which they run.
class SystemList {
public:
    enum class Source { built_in, scene, program };

    struct Entry {
        std::string name;
        std::unique_ptr<WorldSystem> system;
        Source source = Source::built_in;
        Location where{};
    };

    explicit SystemList(WorldState& world) : world_(world) {}

    /// The system has yet to meet the plants. Throws InvalidInput if the name is taken, or the world is
    /// divided and the system cannot be.
    WorldSystem& add(Entry entry);
    /// Null if there is none of exactly that class.
    [[nodiscard]] WorldSystem* find(const std::type_info& type) const;
    /// For a built-in one, which every world has.
    template <class System>
    [[nodiscard]] System& get() const {
        return static_cast<System&>(*find(typeid(System)));
    }

    void run(Phase phase);
    /// Settles the plants that the system watches, and lists those with changes that it has yet to see.
    [[nodiscard]] std::vector<PlantState*> changed_plants(const WorldSystem& system);
    void introduce(PlantState& plant);
    void introduce(PlantState& plant, const Entry& entry);
    [[nodiscard]] std::uint64_t hash();
    /// Empty if it has no state of its own.
    [[nodiscard]] std::string save(const Entry& entry);
    /// Throws InvalidInput.
    void restore(const std::string& name, std::string_view bytes);

    std::vector<Entry> entries;
    std::size_t visited = 0;  ///< Limbs that they have looked at, for the profile.

private:
    template <class Step>
    void on_behalf_of(const Entry& entry, Step step);

    WorldState& world_;
    int depth_ = 0;  ///< An event can refresh the world, and that time is the event's.
};

}  // namespace meristem::detail
