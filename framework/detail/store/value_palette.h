#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace meristem::detail {

/// Up to 256 different values, each named by a byte. The first is 0.
class ValuePalette {
public:
    using Code = std::uint8_t;

    /// The most values that save memory for so many slots; 0 if no palette does.
    [[nodiscard]] static std::size_t room_for(std::size_t slots);

    ValuePalette() : values_(1), table_(2 * smallest) { values_.reserve(smallest); }

    [[nodiscard]] const double* values() const { return values_.data(); }
    [[nodiscard]] std::size_t size() const { return values_.size(); }

    /// Adds the value if it is new. Nothing if it would then have more than `room`.
    [[nodiscard]] std::optional<Code> admit(double value, std::size_t room) {
        const Code code = table_[place_of(value)];
        return values_[code] == value ? code : add(value, room);
    }

private:
    static constexpr std::size_t smallest = 16;

    /// Where the table has the value, or else would.
    [[nodiscard]] std::size_t place_of(double value) const {
        const std::size_t mask = table_.size() - 1;
        const auto bits = std::bit_cast<std::uint64_t>(value);
        std::size_t place = ((bits ^ bits >> 32U) * 0x9e3779b97f4a7c15 >> 48U) & mask;
        while (table_[place] != 0 && values_[table_[place]] != value) place = (place + 1) & mask;
        return place;
    }
    [[nodiscard]] std::optional<Code> add(double value, std::size_t room);

    std::vector<double> values_;
    std::vector<Code> table_;  ///< Hashed, and at most half full. 0 is an empty place too.
};

}  // namespace meristem::detail
