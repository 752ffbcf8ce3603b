#include <meristem/framework/detail/base/csv_rows.h>

#include <algorithm>

namespace meristem::detail {
namespace {

std::string_view without_outer_spaces(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\u00a0", "\u202f"}) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

class CsvSplitter {
public:
    CsvSplitter(std::string_view text, char separator, const std::string& file)
        : rest_(text), separator_(separator), here_{file, 1, 1} {}

    CsvRows split() {
        while (!rest_.empty()) {
            CsvRow row{take_cell()};
            while (!rest_.empty() && take() == separator_) row.push_back(take_cell());
            if (std::ranges::any_of(row, [](const CsvCell& cell) { return !cell.text.empty(); }))
                result_.rows.push_back(std::move(row));
        }
        return std::move(result_);
    }

private:
    char take() {
        const char character = rest_.front();
        rest_.remove_prefix(1);
        here_.line += character == '\n' ? 1 : 0;
        here_.column = character == '\n' ? 1 : here_.column + 1;
        return character;
    }

    [[nodiscard]] bool is_within_cell() const {
        return !rest_.empty() && rest_.front() != separator_ && rest_.front() != '\n';
    }

    CsvCell take_cell() {
        const Location start = here_;
        while (is_within_cell() && (rest_.front() == ' ' || rest_.front() == '\t')) take();
        std::string text = rest_.starts_with('"') ? take_quoted() : "";
        while (is_within_cell()) text += take();
        return {std::string(without_outer_spaces(text)), start};
    }

    std::string take_quoted() {
        const Location opening = here_;
        take();
        std::string text;
        while (!rest_.empty()) {
            const char character = take();
            if (character == '"' && !rest_.starts_with('"')) return text;
            text += character == '"' ? take() : character;
        }
        result_.unclosed_quote = opening;
        return text;
    }

    std::string_view rest_;
    char separator_;
    Location here_;
    CsvRows result_;
};

}  // namespace

CsvRows split_csv(std::string_view text, char separator, const std::string& file) {
    return CsvSplitter(text, separator, file).split();
}

}  // namespace meristem::detail
