#include <meristem/framework/detail/store/value_palette.h>

#include <algorithm>

namespace meristem::detail {

// A value takes ten bytes here, and each slot saves seven.
std::size_t ValuePalette::room_for(std::size_t slots) {
    constexpr std::size_t most = 256;
    const std::size_t room = std::min(std::bit_floor(slots / 3), most);
    return room < smallest ? 0 : room;
}

std::optional<ValuePalette::Code> ValuePalette::add(double value, std::size_t room) {
    if (size() >= room) return std::nullopt;
    if (2 * size() == table_.size()) {
        values_.reserve(2 * size());
        table_.assign(4 * size(), 0);
        for (std::size_t code = 1; code < size(); ++code)
            table_[place_of(values_[code])] = static_cast<Code>(code);
    }
    const auto code = static_cast<Code>(size());
    values_.push_back(value);
    return table_[place_of(value)] = code;
}

}  // namespace meristem::detail
