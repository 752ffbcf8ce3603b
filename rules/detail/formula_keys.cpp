#include <meristem/rules/detail/formula_keys.h>

#include <fmt/format.h>

namespace meristem::detail {

void BoundKeys::evaluate(const Batch& batch, std::span<const Slot> limbs, Columns& values) const {
    batch.evaluate(formulas_, limbs, values);
    values.resize(std::max(values.size(), ranges_.size()));
    for (std::size_t column = 0; column < ranges_.size(); ++column) {
        const KeyRange& range = ranges_[column];
        values[column].resize(limbs.size());
        for (std::size_t i = 0; i < limbs.size(); ++i) {
            const double value = values[column][i];
            if (!std::isfinite(value) || value < range.least || value > range.most)
                throw InvalidInput(fmt::format("'{}' cannot be {}, as it is on {}", range.name, value,
                                               batch.describe(limbs[i])));
        }
    }
}

}  // namespace meristem::detail
