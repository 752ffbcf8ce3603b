#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/ids.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>
#include <type_traits>

namespace meristem::detail {

/// How many slots a plant has, and how many its arrays have memory for.
struct Extent {
    std::uint32_t count = 0;
    std::uint32_t capacity = 0;

    [[nodiscard]] Extent grown_to(std::size_t needed) const {
        const std::size_t room =
            std::min<std::size_t>(capacity_for(needed, capacity), std::numeric_limits<std::uint32_t>::max());
        return {static_cast<std::uint32_t>(needed), static_cast<std::uint32_t>(room)};
    }
};

/// A value for each slot of a plant. A plant has dozens of these, so it keeps one Extent for them all.
template <class T>
class SlotArray {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    SlotArray() = default;
    explicit SlotArray(Extent extent, const T& value = {}) {
        reallocate({}, extent);
        std::uninitialized_fill_n(data(), extent.count, value);
    }

    T& operator[](Slot slot) { return data()[index_of(slot)]; }
    const T& operator[](Slot slot) const { return data()[index_of(slot)]; }
    /// Null if it was made without an extent.
    [[nodiscard]] T* data() { return values_.get(); }
    [[nodiscard]] const T* data() const { return values_.get(); }

    void grow(Extent from, Extent to) {
        reallocate(from, to);
        std::uninitialized_fill(data() + from.count, data() + to.count, T{});
    }
    /// Leaves the new slots without values.
    void reallocate(Extent from, Extent to) {
        if (to.capacity == from.capacity) return;
        std::unique_ptr<T, Free> moved(static_cast<T*>(::operator new(to.capacity * sizeof(T))));
        std::uninitialized_copy_n(data(), from.count, moved.get());
        values_ = std::move(moved);
    }

private:
    struct Free {
        void operator()(T* values) const { ::operator delete(values); }
    };

    std::unique_ptr<T, Free> values_;
};

}  // namespace meristem::detail
