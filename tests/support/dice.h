#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

namespace meristem::test {

/// Hands out generated numbers as choices. Once they run out it always gives the first choice, so a
/// shorter list makes a simpler case, and RapidCheck can shrink any failure.
class Dice {
public:
    explicit Dice(std::vector<std::uint16_t> rolls) : rolls_(std::move(rolls)) {}

    [[nodiscard]] bool exhausted() const { return next_ >= rolls_.size(); }
    std::size_t below(std::size_t limit) { return exhausted() ? 0 : rolls_[next_++] % limit; }
    bool one_in(std::size_t odds) { return below(odds) == odds - 1; }
    double number(double low, double high) {
        return low + (high - low) * static_cast<double>(below(101)) / 100;
    }
    std::string pick(std::initializer_list<const char*> choices) {
        return choices.begin()[below(choices.size())];
    }

private:
    std::vector<std::uint16_t> rolls_;
    std::size_t next_ = 0;
};

/// Tries the property on so many lists of rolls, from a fixed seed; MERISTEM_TRIALS_FACTOR multiplies their
/// number. It returns what went wrong, or nothing.
void check_property(int trials, std::size_t rolls, const std::function<std::string(Dice&)>& property);

}  // namespace meristem::test
