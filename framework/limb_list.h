#pragma once

#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

namespace meristem {

class Limb;

/// The answer to a query: some limbs of one plant. Valid until the plant's structure next changes.
class LimbList {
public:
    class Iterator {
    public:
        using iterator_category = std::forward_iterator_tag;
        using value_type = Limb;
        using difference_type = std::ptrdiff_t;
        using pointer = const Limb*;
        using reference = const Limb&;

        Iterator() = default;
        explicit Iterator(std::vector<const Limb*>::const_iterator position) : position_(position) {}

        reference operator*() const { return **position_; }
        pointer operator->() const { return *position_; }
        Iterator& operator++() {
            ++position_;
            return *this;
        }
        Iterator operator++(int) { return Iterator(position_++); }
        friend bool operator==(const Iterator&, const Iterator&) = default;

    private:
        std::vector<const Limb*>::const_iterator position_;
    };

    explicit LimbList(std::vector<const Limb*> limbs) : limbs_(std::move(limbs)) {}

    [[nodiscard]] Iterator begin() const { return Iterator(limbs_.begin()); }
    [[nodiscard]] Iterator end() const { return Iterator(limbs_.end()); }
    [[nodiscard]] std::size_t size() const { return limbs_.size(); }
    [[nodiscard]] bool empty() const { return limbs_.empty(); }
    const Limb& operator[](std::size_t position) const { return *limbs_[position]; }

private:
    std::vector<const Limb*> limbs_;
};

}  // namespace meristem
