#pragma once

#include <meristem/framework/plant.h>

#include <string>

namespace meristem {

/// Whether the plant's species has a rule of `type: productions`, so that its limbs spell a word.
[[nodiscard]] bool has_word(const Plant& plant);

/// The plant as a bracketed word, such as "F(1)[+A(2,3)]B". Both throw InvalidInput unless it has one.
[[nodiscard]] std::string word_of(const Plant& plant);
/// The same after the homomorphism: what the turtle draws.
[[nodiscard]] std::string drawn_word_of(const Plant& plant);

}  // namespace meristem
