#pragma once

#include <meristem/framework/detail/base/sparse_table.h>
#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/detail/store/column.h>

namespace meristem::detail {

/// A plant's attributes. A species has scores of them, of which a plant varies a few; the others are read
/// from the defaults of one kind.
class ColumnTable {
public:
    explicit ColumnTable(const KindEntry& usual) : defaults_(usual.fields.data()) {}

    [[gnu::always_inline]] ColumnView operator[](AttributeId attribute) const {
        const Column* const own = columns_.find(attribute);
        return own != nullptr ? own->view() : ColumnView(default_of(attribute));
    }

    /// Valid until another attribute is first edited.
    [[nodiscard]] Column& edit(AttributeId attribute) {
        Column* const own = columns_.find(attribute);
        return own != nullptr ? *own : (columns_.add(attribute) = Column(default_of(attribute)));
    }

    void assign(AttributeId attribute, Column column) {
        if (columns_.find(attribute) != nullptr || !column.view().is_all(default_of(attribute)))
            edit(attribute) = std::move(column);
    }

    [[nodiscard]] Column take(AttributeId attribute) {
        Column* const own = columns_.find(attribute);
        return own != nullptr ? std::move(*own) : Column(default_of(attribute));
    }

    void grow(Extent from, Extent to) {
        for (Column& column : columns_) column.grow(from, to);
    }

private:
    [[nodiscard]] double default_of(AttributeId attribute) const {
        return defaults_[index_of(attribute)].initial + 0.0;
    }

    SparseTable<AttributeId, Column> columns_;
    const Field* defaults_;
};

}  // namespace meristem::detail
