#include "support/words.h"

#include <algorithm>
#include <charconv>
#include <sstream>

namespace meristem::test {
namespace {

// Takes the numbers out of a word.
std::pair<std::string, std::vector<double>> letters_and_numbers(std::string word) {
    std::erase_if(word, [](char letter) { return letter == ' ' || letter == '\n'; });
    std::pair<std::string, std::vector<double>> parts;
    bool is_inside = false;
    for (const char* at = word.data(); at < word.data() + word.size();) {
        const char letter = *at++;
        parts.first += letter;
        is_inside = letter == '(' || (is_inside && letter == ',');
        if (is_inside) at = std::from_chars(at, word.data() + word.size(), parts.second.emplace_back()).ptr;
    }
    return parts;
}

}  // namespace

std::string productions_scene(const std::string& keys) {
    std::string scene = "species:\n  model:\n    rules:\n      - type: productions\n";
    std::istringstream lines(keys);
    for (std::string line; std::getline(lines, line);) scene += "        " + line + "\n";
    return scene;
}

std::string word_after(Tick steps, const std::string& keys) {
    World world = grow_yaml(productions_scene(keys), {.ticks = steps});
    return word_of(first_plant(world));
}

bool SameWord::matches(const std::string& other) const {
    const auto [letters, numbers] = letters_and_numbers(word);
    const auto [other_letters, other_numbers] = letters_and_numbers(other);
    return letters == other_letters && std::ranges::equal(numbers, other_numbers, [](double a, double b) {
               return std::abs(a - b) <= 1e-4 * std::max(1.0, std::abs(a));
           });
}

}  // namespace meristem::test
