#pragma once

#include "warnings.h"

#include <fstream>

namespace meristem::cli {

/// What one run came to.
struct Row {
    RunId run{};
    std::vector<std::pair<std::string, std::optional<double>>> measures{};
    std::uint64_t plants = 0;
    std::uint64_t limbs = 0;
    std::uint64_t hash = 0;
    std::string error{};
    std::string picture{};  ///< A PNG, for the contact sheet.
    std::vector<RunWarning> warnings{};
    /// For --plants: see PlantTable.
    std::vector<std::string> plant_columns{};
    std::vector<std::string> plant_rows{};

    template <class Archive>
    void fields(Archive& archive) {
        archive(run, measures, plants, limbs, hash, error, picture, warnings, plant_columns, plant_rows);
    }
};

/// The rows so far. Each goes at once to a file beside the table, from which a later sweep goes on.
class Results {
public:
    /// Throws InvalidInput if that file is of another sweep.
    Results(const SweepPlan& plan, const std::filesystem::path& table);

    [[nodiscard]] const std::map<RunId, Row>& rows() const { return rows_; }
    [[nodiscard]] const std::filesystem::path& journal() const { return journal_; }
    /// Of all the rows, which do not keep their own.
    [[nodiscard]] SweepWarnings& warnings() { return warnings_; }

    /// Throws std::runtime_error if it cannot write.
    void add(Row row);
    void write_table(std::ostream& out) const;
    /// Each row ends with its run's values, seed and number.
    void write_plant_table(std::ostream& out) const;
    /// Once nothing is left to go on with.
    void remove_journal();

private:
    void read_journal();
    void keep(Row row);
    void append(const std::string& contents);

    const SweepPlan& plan_;
    std::filesystem::path journal_;
    std::ofstream out_;
    std::map<RunId, Row> rows_;
    SweepWarnings warnings_;
};

}  // namespace meristem::cli
