#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/sketch.h>
#include <meristem/rules/productions.h>
#include <meristem/rules/productions/detail/grammar.h>

#include <fmt/format.h>

namespace meristem {
namespace detail::productions {
namespace {

bool draws_anything(const PlantState& plant) {
    Sketch sketch;
    for (const Slot slot : plant.slots()) {
        plant.limb(slot)->draw(sketch);
        if (!sketch.parts().empty()) return true;
    }
    return false;
}

std::string why_blank(const Grammar& grammar) {
    if (std::ranges::any_of(grammar.symbols, is_line, &SymbolEntry::command))
        return "it has no F or G with a length at this step; it may need more ticks";
    const auto letter = std::ranges::find_if(grammar.symbols, [](const SymbolEntry& entry) {
        return !entry.where.file.empty() && entry.arity == 0 &&
               (entry.command == Command::none || is_step(entry.command));
    });
    const std::string name = letter == grammar.symbols.end() ? "A" : letter->name;
    return fmt::format("only F and G draw lines; to draw '{0}' as one, give it the homomorphism '{0} {1} F'",
                       name, grammar.dialect.has_single_letters ? "-->" : "->");
}

}  // namespace
}  // namespace detail::productions

std::vector<Warning> blank_word_warnings(const World& world) {
    const detail::WorldState& state = detail::WorldState::of(world);
    std::vector<Warning> warnings;
    std::set<std::string_view> seen;
    const detail::PlantHeaders& headers = state.plants().headers;
    for (std::size_t i = 0; i < headers.size(); ++i) {
        const auto id = static_cast<PlantId>(i);
        const std::string& species = headers.species(id)->name;
        const auto* grammar = detail::productions::grammar_of(*headers.species(id));
        if (grammar == nullptr || !headers.is_living(id) || !seen.insert(species).second) continue;
        const bool draws = std::ranges::any_of(state.plants(), [&](const detail::PlantState* plant) {
            return plant->species().name == species && detail::productions::draws_anything(*plant);
        });
        if (!state.collectives().any(draws))
            warnings.push_back(
                {grammar->axiom.where, fmt::format("the word of '{}' draws nothing: {}", species,
                                                   detail::productions::why_blank(*grammar))});
    }
    return warnings;
}

}  // namespace meristem
