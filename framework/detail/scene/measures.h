#pragma once

#include <meristem/framework/detail/scene/insect_loader.h>
#include <meristem/framework/scene.h>

#include <map>
#include <string>
#include <vector>

namespace meristem::detail {

/// One entry of a scene's `measures`, compiled for each species that it makes sense for.
class Measure {
public:
    /// Throws InvalidInput.
    Measure(const Entry& entry, const Parameters& parameters, const std::vector<Species>& species,
            const SceneInsects& insects);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const QuantityText& text() const { return text_; }
    [[nodiscard]] bool is_by_plant() const { return grouping_ == Grouping::plant; }

    void take(const World& world, std::vector<Measurement>& results) const;

private:
    enum class Statistic { count, sum, mean, min, max };
    enum class Grouping { world, species, plant };

    struct Compiled {
        std::vector<KindId> kinds;
        Program value{};
        bool is_for_plant = false;
        bool reads_drawn_area = false;
        InsectFormula of_insect{};  ///< In place of `value`.
    };

    class Tally;

    [[nodiscard]] Compiled compile(const Node& node, const Node& value, const SpeciesModel& species,
                                   const Parameters& parameters) const;
    [[nodiscard]] std::string group_of(PlantId plant, const SpeciesModel& species) const;

    void report(const WorldState& world, std::map<std::string, Tally> own,
                std::vector<Measurement>& results) const;

    std::string name_;
    QuantityText text_;
    Location where_;
    Statistic statistic_ = Statistic::count;
    Grouping grouping_ = Grouping::world;
    std::shared_ptr<const InsectModel> insect_;  ///< Null for a measure of limbs.
    std::map<const SpeciesModel*, Compiled> compiled_;
};

}  // namespace meristem::detail
