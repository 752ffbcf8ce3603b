#pragma once

#include <meristem/rules/productions.h>

#include "support/worlds.h"

namespace meristem::test {

/// A scene of one plant with one rule of productions. `keys` are that rule's, one a line.
[[nodiscard]] std::string productions_scene(const std::string& keys);
/// The word after so many steps of it.
[[nodiscard]] std::string word_after(Tick steps, const std::string& keys);

/// For `CHECK(word == SameWord{...})`: spaces do not count, and numbers may differ by a float's rounding.
struct SameWord {
    std::string word;

    [[nodiscard]] bool matches(const std::string& other) const;
    friend bool operator==(const std::string& actual, const SameWord& wanted) {
        return wanted.matches(actual);
    }
    friend std::ostream& operator<<(std::ostream& out, const SameWord& wanted) { return out << wanted.word; }
};

}  // namespace meristem::test
