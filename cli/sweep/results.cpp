#include "results.h"

#include <meristem/framework/archive.h>
#include <meristem/framework/detail/base/blocks.h>
#include <meristem/framework/detail/base/csv_cell.h>
#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/text_file.h>

#include "files.h"

#include <fmt/format.h>

#include <utility>

namespace meristem::cli {
namespace {

// An entry of the journal is its contents, and their hash.
using Entry = std::pair<std::string, std::uint64_t>;

}  // namespace

Results::Results(const SweepPlan& plan, const std::filesystem::path& table)
    : plan_(plan), journal_(journal_beside(table)) {
    if (std::filesystem::exists(journal_)) read_journal();
    const bool is_new = !std::filesystem::exists(journal_) || std::filesystem::is_empty(journal_);
    out_.open(journal_, std::ios::binary | std::ios::app);
    if (!is_new) return;
    // The rows of a private table are private too.
    std::error_code error;
    if (std::filesystem::is_regular_file(table, error))
        std::filesystem::permissions(journal_, std::filesystem::status(table).permissions(), error);
    append(plan.fingerprint());
}

void Results::read_journal() {
    const std::string bytes = detail::read_bytes(journal_, detail::largest_snapshot_mib);
    ArchiveReader reader(bytes);
    std::size_t sound = 0;
    while (!reader.is_done()) {
        Entry entry;
        try {
            entry = reader.read<Entry>();
        } catch (const InvalidInput&) {
            // A kill can cut the last entry short.
        }
        const bool is_whole = !entry.first.empty() && entry.second == detail::key_of(entry.first);
        if (sound == 0 && (!is_whole || entry.first != plan_.fingerprint()))
            throw InvalidInput({journal_.string()},
                               "this holds an unfinished sweep of another scene or other options; finish "
                               "that, remove this, or choose another --out");
        if (!is_whole) break;
        // The zeros are empty lists, for a row that ends before its warnings or its plants.
        if (sound > 0)
            keep(ArchiveReader(entry.first + std::string(3 * sizeof(std::size_t), '\0')).read<Row>());
        sound += entry.first.size() + 2 * sizeof(std::uint64_t);
    }
    std::filesystem::resize_file(journal_, sound);
}

void Results::keep(Row row) {
    warnings_.add(std::exchange(row.warnings, {}));
    rows_[row.run] = std::move(row);
}

void Results::append(const std::string& contents) {
    Entry entry{contents, detail::key_of(contents)};
    ArchiveWriter writer;
    writer(entry);
    if (!(out_ << writer.bytes << std::flush))
        throw std::runtime_error(fmt::format("cannot write '{}'", journal_.string()));
}

void Results::add(Row row) {
    ArchiveWriter writer;
    writer(row);
    append(writer.bytes);
    keep(std::move(row));
}

void Results::write_table(std::ostream& out) const {
    std::vector<std::string> measures;
    std::map<std::string, std::size_t> places;
    for (const auto& [run, row] : rows_) {
        for (const auto& [label, value] : row.measures) {
            if (places.try_emplace(label, measures.size()).second) measures.push_back(label);
        }
    }
    // A scene's own names come first, so that they stay as they are.
    std::vector<std::string> header = plan_.names();
    header.emplace_back("seed");
    header.insert(header.end(), measures.begin(), measures.end());
    header.insert(header.end(), {"plants", "limbs", "hash", "run", "error"});
    out << detail::header_line(header);
    for (const auto& [run, row] : rows_) {
        for (const std::string& value : plan_.values_of(run)) out << detail::value_cell(value) << ',';
        out << plan_.seed_of(run);
        std::vector<std::optional<double>> values(measures.size());
        for (const auto& [label, value] : row.measures) values[places.at(label)] = value;
        for (const std::optional<double>& value : values) out << (value ? fmt::format(",{}", *value) : ",");
        out << (row.error.empty() ? fmt::format(",{},{},{:016x}", row.plants, row.limbs, row.hash) : ",,,");
        out << fmt::format(",{},{}\n", detail::index_of(run) + 1,
                           row.error.empty() ? "" : detail::text_cell(row.error));
    }
}

void Results::write_plant_table(std::ostream& out) const {
    const auto grown =
        std::ranges::find_if(rows_, [](const auto& entry) { return entry.second.error.empty(); });
    std::vector<std::string> header =
        grown != rows_.end() ? grown->second.plant_columns : std::vector<std::string>{};
    const std::vector<std::string> varied = plan_.names();
    header.insert(header.end(), varied.begin(), varied.end());
    header.insert(header.end(), {"seed", "run"});
    out << detail::header_line(header);
    for (const auto& [run, row] : rows_) {
        std::string ending;
        for (const std::string& value : plan_.values_of(run)) ending += "," + detail::value_cell(value);
        ending += fmt::format(",{},{}\n", plan_.seed_of(run), detail::index_of(run) + 1);
        for (const std::string& plant : row.plant_rows) out << plant << ending;
    }
}

void Results::remove_journal() {
    out_.close();
    std::filesystem::remove(journal_);
}

}  // namespace meristem::cli
