#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/numerals.h>
#include <meristem/framework/detail/base/typeset_signs.h>
#include <meristem/rules/productions/detail/scanner.h>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <tuple>

namespace meristem::detail::productions {

void SourceLine::append(std::string_view text, const Location& where) {
    places_.emplace_back(text_.size(), where);
    text_ += text;
}

void SourceLine::append(const SourceLine& other) {
    text_ += ' ';
    for (const auto& [offset, where] : other.places_) places_.emplace_back(text_.size() + offset, where);
    for (const auto& [offset, sign] : other.replaced_) replaced_.emplace(text_.size() + offset, sign);
    text_ += other.text_;
}

SourceLine SourceLine::with_plain_signs() const {
    const std::size_t first_print = text_.find("printf");
    SourceLine plain;
    auto place = places_.begin();
    bool is_quoted = false;
    for (std::size_t offset = 0; offset < text_.size();) {
        for (; place != places_.end() && place->first <= offset; ++place) plain.append("", place->second);
        const std::string_view character = first_character_of(std::string_view(text_).substr(offset));
        if (character == "\"" && offset > first_print && text_[offset - 1] != '\\') is_quoted = !is_quoted;
        const std::optional<std::string_view> sign = is_quoted ? std::nullopt : plain_sign(character);
        if (sign) plain.replaced_.emplace(plain.text_.size(), character);
        plain.text_ += sign.value_or(character);
        offset += character.size();
        if (sign) plain.append("", where(offset));
    }
    return text_.empty() ? *this : plain;
}

Location SourceLine::where(std::size_t offset) const {
    const auto after =
        std::ranges::upper_bound(places_, offset, {}, [](const auto& place) { return place.first; });
    if (after == places_.begin()) return places_.empty() ? Location{} : after->second;
    auto [start, where] = *(after - 1);
    if (where.column > 0) where.column += static_cast<int>(offset - start);
    return where;
}

std::string_view Scanner::rest() {
    const std::string_view text = line_->text();
    position_ = std::min(text.find_first_not_of(" \t\f", position_), text.size());
    return text.substr(position_);
}

Location Scanner::where() {
    std::ignore = rest();
    return line_->where(position_);
}

bool Scanner::follows_blank() {
    std::ignore = rest();
    return position_ == 0 || line_->text()[position_ - 1] == ' ' || line_->text()[position_ - 1] == '\t';
}

std::string_view Scanner::spelling() {
    const std::string_view next = first_character_of(rest());
    const auto [first, end] = line_->replaced().equal_range(position_);
    const auto sign =
        std::find_if(first, end, [&](const auto& entry) { return plain_sign(entry.second) == next; });
    return sign == end ? next : std::string_view(sign->second);
}

std::string_view Scanner::take(std::size_t bytes) {
    const std::string_view taken = rest().substr(0, bytes);
    position_ += taken.size();
    return taken;
}

bool Scanner::accept(std::string_view text) {
    return sees(text) && !take(text.size()).empty();
}

bool Scanner::accept_word(std::string_view word) {
    return Scanner(*this).name() == word && accept(word);
}

void Scanner::expect(std::string_view text) {
    if (!accept(text)) fail_expecting(fmt::format("'{}'", text));
}

void Scanner::expect_end() {
    if (!is_at_end()) fail_expecting("the end of the line");
}

std::string_view Scanner::name() {
    const std::string_view text = rest();
    if (text.empty() || is_digit(text.front())) return {};
    return take(name_length(text));
}

std::optional<double> Scanner::number() {
    const std::string_view text = rest();
    const std::size_t first_digit = text.starts_with('.') ? 1 : 0;
    if (text.size() <= first_digit || !is_digit(text[first_digit])) return std::nullopt;
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc()) fail("this number is out of range");
    take(static_cast<std::size_t>(end - text.data()));
    return value;
}

double Scanner::signed_number() {
    const std::string_view sign = plain_module(first_character_of(rest()));
    const bool is_negative = sign == "-";
    if (is_negative || sign == "+") character();
    const std::optional<double> value = number();
    if (!value) fail_expecting("a number");
    return is_negative ? -*value : *value;
}

std::string_view Scanner::character() {
    return take(first_character_of(rest()).size());
}

std::string_view Scanner::field() {
    return take(rest().find_first_of(" \t"));
}

std::string Scanner::quoted() {
    const std::string_view text = rest();
    if (!text.starts_with('"')) fail_expecting("a text in double quotes");
    std::string result;
    for (std::size_t i = 1; i < text.size(); ++i) {
        if (text[i] == '"') {
            take(i + 1);
            return result;
        }
        const bool is_escape = text[i] == '\\' && i + 1 < text.size();
        const char letter = text[is_escape ? ++i : i];
        const std::size_t known = is_escape ? std::string_view("ntr").find(letter) : std::string_view::npos;
        result += known == std::string_view::npos ? letter : "\n\t\r"[known];
    }
    fail("this text has no closing quote");
}

void Scanner::fail_expecting(std::string_view wanted) {
    Scanner ahead = *this;
    std::string_view found = ahead.name();
    if (found.empty()) found = ahead.character();
    fail(fmt::format("expected {}, but found {}{}", wanted,
                     found.empty() ? "the end of the line" : fmt::format("'{}'", found),
                     lookalike_hint(found)));
}

std::vector<SourceLine> lines_of(std::string_view text, Location first) {
    std::vector<SourceLine> lines;
    for (; !text.empty(); ++first.line) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        lines.emplace_back(text.substr(0, end), first);
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return lines;
}

}  // namespace meristem::detail::productions
