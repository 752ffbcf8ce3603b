#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace meristem::detail {

/// A place among a species' life stages. A species without any has just the first.
enum class StageId : std::uint16_t {};

/// Insects that began a stage at about the same time. An individual is a cohort of one.
struct Cohort {
    StageId stage{};
    double count = 1.0;  ///< A whole number.
    // The rest are means. The times count only in a life cycle, and are in its unit.
    double age = 0.0;
    double stage_age = 0.0;
    double development = 0.0;
    double fed = 0.0;
    double hunger = 0.0;

    /// Takes in the other's members, whatever their stage.
    void absorb(const Cohort& other);

    template <class Archive>
    void fields(Archive& archive) {
        archive(stage, count, age, stage_age, development, fed, hunger);
    }
};

/// All of them as one, in the stage of the first. There has to be one.
[[nodiscard]] Cohort pooled(std::span<const Cohort> cohorts);

/// Sorts them by stage, oldest first, drops empty ones, and merges the closest until each stage has few.
void tidy(std::vector<Cohort>& cohorts);

/// Calls `visit` with each stretch of them that is in one stage.
template <class Item, class Visit>
void for_each_stage(std::span<Item> cohorts, Visit visit) {
    for (auto first = cohorts.begin(); first != cohorts.end();) {
        const auto end =
            std::find_if(first, cohorts.end(), [&](const Item& next) { return next.stage != first->stage; });
        visit(std::span<Item>(first, end));
        first = end;
    }
}

}  // namespace meristem::detail
