#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <vector>

namespace meristem::detail {

template <class Id>
[[nodiscard]] constexpr std::size_t index_of(Id id) {
    return static_cast<std::size_t>(id);
}

/// A vector that only its own type of id can index.
template <class Id, class T>
class IdVector : public std::vector<T> {
public:
    using std::vector<T>::vector;

    T& operator[](Id id) {
        assert(index_of(id) < this->size());
        return this->data()[index_of(id)];
    }
    const T& operator[](Id id) const {
        assert(index_of(id) < this->size());
        return this->data()[index_of(id)];
    }
    /// The id that the next element will have.
    [[nodiscard]] Id next_id() const { return static_cast<Id>(this->size()); }

    template <class Visit>
    void for_each_id(Visit visit) const {
        for (std::size_t i = 0; i < this->size(); ++i) visit(static_cast<Id>(i));
    }
};

/// A large column gets four times the room that it needs. The pages that it leaves untouched cost nothing,
/// while each move costs a copy and fresh pages. A small one shares its pages, so it grows by a few per cent.
[[nodiscard]] constexpr std::size_t capacity_for(std::size_t size, std::size_t capacity) {
    constexpr std::size_t large = 16'384;
    if (size <= capacity) return capacity;
    // What is laid out at once may never grow, and each untouched end still takes up a huge page.
    if (size >= large && capacity < size / 16) return size + size / 8;
    return size >= large ? 4 * size : std::max(size, capacity + std::min(capacity / 8, 8 + capacity / 64));
}

template <class Column>
void grow_column(std::size_t size, Column& column) {
    column.reserve(capacity_for(size, column.capacity()));
    column.resize(size);
}

}  // namespace meristem::detail
