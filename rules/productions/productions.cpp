#include <meristem/framework/detail/base/names.h>
#include <meristem/rules/productions.h>
#include <meristem/rules/productions/detail/actual_length.h>
#include <meristem/rules/productions/detail/rewriter.h>

#include <fmt/format.h>

namespace meristem {
namespace {

using namespace detail;
using namespace detail::productions;

void write_module(const Grammar& grammar, Symbol symbol, std::span<const double> values, std::string& text) {
    // Names of several letters must not run together.
    if (!grammar.names.empty() && !text.empty() && is_identifier_character(text.back()) &&
        is_identifier_character(grammar.symbols[symbol].name.front()))
        text += ' ';
    text += grammar.symbols[symbol].name;
    char lead = '(';
    for (const double value : values) {
        text += std::exchange(lead, ',');
        if (grammar.dialect.is_single_precision) {
            fmt::format_to(std::back_inserter(text), "{}", static_cast<float>(value));
        } else {
            fmt::format_to(std::back_inserter(text), "{}", value);
        }
    }
    if (!values.empty()) text += ')';
}

std::string spell(const Plant& plant, bool as_drawn) {
    if (!has_word(plant))
        throw InvalidInput(
            fmt::format("species '{}' has no productions, so it has no word", plant.species()));
    if (plant.size() == 0) return "";
    const PlantState& state = PlantState::of(plant);
    const LivingWord word(state);
    const Grammar& grammar = word.grammar();
    Rewriter rewriter(word);
    std::string text;
    Word image;
    std::size_t consumed = 0;
    for (Reader reader = Reader::at_start(word); !reader.is_at_end(); reader.advance()) {
        const Symbol symbol = reader.symbol();
        if (symbol == symbols::foreign) continue;
        if (consumed > 0) {
            --consumed;
        } else if (symbol == symbols::close) {
            text += ']';
        } else {
            if (as_drawn) {
                consumed = rewriter.image_of(reader.slot(), image) - 1;
            } else {
                word.copy(reader.slot(), image);
            }
            state_actual_length(word, reader.slot(), image);
            for (std::size_t i = 0; i < image.size(); ++i)
                write_module(grammar, image.symbol(i), image.values(i), text);
        }
    }
    return text;
}

}  // namespace

bool has_word(const Plant& plant) {
    return grammar_of(PlantState::species_of(plant)) != nullptr;
}

std::string word_of(const Plant& plant) {
    return spell(plant, false);
}

std::string drawn_word_of(const Plant& plant) {
    return spell(plant, true);
}

}  // namespace meristem
