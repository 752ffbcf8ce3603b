#pragma once

#include <meristem/framework/detail/base/id_vector.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace meristem::detail {

/// Entries for a few of many small ids. An id without one costs two bytes at most. Adding an entry moves
/// the others.
template <class Id, class T>
class SparseTable {
public:
    struct Entry : T {
        Id id{};
    };

    [[nodiscard]] const T* find(Id id) const {
        return index_of(id) < id_count_ && places_[index_of(id)] != 0 ? &entries_[places_[index_of(id)] - 1U]
                                                                      : nullptr;
    }
    [[nodiscard]] T* find(Id id) { return const_cast<T*>(std::as_const(*this).find(id)); }

    /// For an id that has none.
    T& add(Id id) {
        if (index_of(id) >= id_count_) {
            auto places = std::make_unique<Places>(index_of(id) + 1);
            std::copy_n(places_.get(), id_count_, places.get());
            places_ = std::move(places);
            id_count_ = index_of(id) + 1;
        }
        entries_.reserve(entries_.size() + 1);
        entries_.emplace_back().id = id;
        places_[index_of(id)] = static_cast<std::uint16_t>(entries_.size());
        return entries_.back();
    }

    /// In the order in which they were added.
    [[nodiscard]] auto begin() { return entries_.begin(); }
    [[nodiscard]] auto end() { return entries_.end(); }
    [[nodiscard]] auto begin() const { return entries_.begin(); }
    [[nodiscard]] auto end() const { return entries_.end(); }

private:
    using Places = std::uint16_t[];  // NOLINT(modernize-avoid-c-arrays): a vector would be larger

    std::vector<Entry> entries_;
    std::unique_ptr<Places> places_;  ///< From 1; 0 for none.
    std::size_t id_count_ = 0;
};

}  // namespace meristem::detail
