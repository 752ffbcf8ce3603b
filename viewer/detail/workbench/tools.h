#pragma once

#include <meristem/viewer/detail/workbench/picking.h>
#include <meristem/viewer/detail/workbench/workbench.h>

namespace meristem::detail {

enum class Tool { inspect, shears, insect, plant, train };

/// What pointing and clicking in the picture do.
class Tools {
public:
    explicit Tools(Workbench& bench) : bench_(bench) {}

    /// Nothing while the pointer is elsewhere. Marks in the picture what a click would act on, and what is
    /// selected; true if those marks changed.
    bool point(const std::optional<Ray>& ray, bool picture_changed);
    void click();
    /// What a click would do; empty if nothing.
    [[nodiscard]] const std::string& prospect() const { return prospect_; }

    /// The species that the tool in hand can place, or the operations that it can do.
    [[nodiscard]] std::vector<std::string> choices() const;
    [[nodiscard]] std::string choice() const;
    void choose(const std::string& species) { chosen_[tool] = species; }

    Tool tool = Tool::inspect;

private:
    [[nodiscard]] std::vector<WorldPart> marks_under_pointer();

    Workbench& bench_;
    std::map<Tool, std::string> chosen_;
    std::optional<Hit> hit_;
    std::optional<Vec3> ground_;
    double pixel_there_ = 0.0;
    std::string prospect_;
    std::optional<LimbId> marked_selection_;
    Tool marked_tool_ = Tool::inspect;
    std::optional<Ray> ray_;
    bool has_marks_ = false;
};

}  // namespace meristem::detail
