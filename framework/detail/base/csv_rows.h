#pragma once

#include <meristem/framework/errors.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

struct CsvCell {
    std::string text;  ///< Without its quotes and the spaces around it.
    Location where;
};

using CsvRow = std::vector<CsvCell>;

struct CsvRows {
    std::vector<CsvRow> rows;  ///< Empty ones are left out.
    /// A quotation mark that opens a cell and takes in the rest of the text.
    std::optional<Location> unclosed_quote;
};

/// A quotation mark opens only at the start of a cell, after any spaces; elsewhere it is text, as in 12" pot.
/// Within quotes, two stand for one.
[[nodiscard]] CsvRows split_csv(std::string_view text, char separator, const std::string& file);

}  // namespace meristem::detail
