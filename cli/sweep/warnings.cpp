#include "warnings.h"

#include <meristem/framework/detail/base/collectives.h>

#include <algorithm>
#include <utility>

namespace meristem::cli {

std::vector<RunWarning> warnings_of(const Scene& scene) {
    std::vector<RunWarning> warnings;
    for (const Warning& warning : scene.warnings()) warnings.push_back({warning});
    return warnings;
}

void SweepWarnings::add(const std::vector<RunWarning>& warnings) {
    for (const Warning& warning : warnings) {
        if (by_text_.try_emplace(warning.text(), warning).second) news_ += warning.text() + '\n';
    }
}

std::string SweepWarnings::take_news() {
    return std::exchange(news_, {});
}

std::vector<Warning> SweepWarnings::all() const {
    std::vector<Warning> warnings;
    warnings.reserve(by_text_.size());
    for (const auto& [text, warning] : by_text_) warnings.push_back(warning);
    std::ranges::stable_sort(warnings, {},
                             [](const Warning& one) { return std::tie(one.where.file, one.where.line); });
    return warnings;
}

std::vector<RunWarning> early_warnings(const Arguments& arguments, const Registry& registry,
                                       const SweepPlan& plan) {
    const auto warnings_in = [&](RunId run) -> std::vector<RunWarning> {
        SceneOptions options = plan.options_of(run);
        options.strict = false;
        try {
            return warnings_of(Scene::load(arguments.scene, registry, options));
        } catch (const InvalidInput&) {
            return {};  // The run's row will hold that error.
        }
    };
    if (arguments.options.strict) {
        const detail::Collectives collectives(arguments.options.team);
        for (std::size_t i = detail::index_of(collectives.rank()); i * plan.seeds() < plan.size();
             i += collectives.size()) {
            const auto run = static_cast<RunId>(i * plan.seeds());
            // A strict load throws the error that `run` would give.
            if (!std::ranges::all_of(warnings_in(run), &Warning::is_note))
                std::ignore = Scene::load(arguments.scene, registry, plan.options_of(run));
        }
        collectives.wait_for_all();
    }
    return warnings_in(RunId{});
}

}  // namespace meristem::cli
