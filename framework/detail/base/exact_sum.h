#pragma once

#include <cstdint>
#include <map>

namespace meristem::detail {

/// A sum of finite numbers without rounding, so that neither their order nor their division among processes
/// can show in it.
class ExactSum {
public:
    void add(double value);
    void add(long double value) {
        add(static_cast<double>(value));
        add(static_cast<double>(value - static_cast<double>(value)));
    }
    void add(const ExactSum& other) {
        for (const auto& [place, amount] : other.digits_) digits_[place] += amount;
    }
    [[nodiscard]] long double value() const;
    /// For one that was read from a file.
    [[nodiscard]] bool is_sound() const;

    template <class Archive>
    void fields(Archive& archive) {
        archive(digits_);
    }

private:
    /// Each counts units of 2 to the power of 20 times its place. It has room for 2^43 additions.
    std::map<std::int32_t, std::int64_t> digits_;
};

}  // namespace meristem::detail
