#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/species_needs.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace meristem::detail {
namespace {

// What a need may read of the run.
class NeedScope {
public:
    NeedScope(const SceneContents& scene, const ParameterLookup& parameters) : scope_(terms_, parameters) {
        const WorldSettings& settings = scene.settings;
        const auto ticks = static_cast<double>(scene.last_tick);
        for (const auto& [name, value] :
             {std::pair{"dt", settings.dt},
              {"ticks", ticks},
              {"until", settings.until.value_or(Clock(settings.dt).duration(ticks))},
              {"light.cell", settings.light.cell},
              {"light.depth", static_cast<double>(settings.light.depth)},
              {"light.shade", settings.light.shade},
              {"light.falloff", settings.light.falloff}}) {
            scope_.define(name, terms_.constant(value));
        }
    }

    [[nodiscard]] double value_of(const Node& expression) const {
        const std::optional<double> value = terms_.constant_value(scope_.compile(expression));
        if (!value) expression.fail("a need is checked once, before the run, so it cannot be random");
        return *value;
    }

    /// "dt is 2 and dx is 1"
    [[nodiscard]] std::string describe_names_in(const Node& expression) const {
        const std::set<std::string_view> operators{"and", "or", "not", "true", "false", "pi"};
        const std::vector<Token> tokens = tokenize(expression.scalar);
        std::vector<std::string> parts;
        for (std::size_t i = 0; tokens[i].type != Token::Type::end; ++i) {
            const std::string name(tokens[i].text);
            if (tokens[i].type != Token::Type::name || tokens[i + 1].text == "(" || operators.contains(name))
                continue;
            std::string part = fmt::format("{} is {}", name, value_of(Node::of_text(name, expression.where)));
            if (std::ranges::count(parts, part) == 0) parts.push_back(std::move(part));
        }
        return fmt::format("{}", fmt::join(parts, " and "));
    }

private:
    Terms terms_;
    Scope scope_;
};

struct BrokenNeed {
    const NeedText* need = nullptr;
    std::string values;
    std::set<std::string> species{};
};

void warn_of(const BrokenNeed& broken) {
    const NeedText& need = *broken.need;
    need.condition->warn(fmt::format("species '{}' need{} {}, but {}{}; use values that meet this",
                                     fmt::join(broken.species, "', '"), broken.species.size() == 1 ? "s" : "",
                                     need.condition->scalar,
                                     broken.values.empty() ? "it is false" : broken.values,
                                     need.reason.empty() ? "" : " (" + need.reason + ")"));
}

}  // namespace

void check_needs(const SceneContents& scene, const SpeciesLibrary& library) {
    const std::vector<const SpeciesModel*> planted = scene.planted_species();
    // One warning serves all the species that inherit a need.
    std::vector<BrokenNeed> broken;
    for (const Species& species : scene.species) {
        const SpeciesModel& model = *SpeciesModel::of(species);
        for (const NeedText& need : library.text_of(model.name).needs) {
            const NeedScope scope(scene, model.parameters);
            if (scope.value_of(*need.condition) != 0 || std::ranges::count(planted, &model) == 0) continue;
            const std::string values = scope.describe_names_in(*need.condition);
            auto same = std::ranges::find_if(broken, [&](const BrokenNeed& other) {
                return other.need->condition == need.condition && other.values == values;
            });
            if (same == broken.end()) same = broken.insert(same, {&need, values});
            same->species.insert(model.name);
        }
    }
    std::ranges::for_each(broken, warn_of);
}

}  // namespace meristem::detail
