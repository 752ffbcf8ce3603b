#include <meristem/framework/detail/base/yaml_quotes.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr std::size_t not_found = std::string_view::npos;

bool is_quote(char character) {
    return character == '"' || character == '\'';
}

std::size_t closing_quote(std::string_view yaml, std::size_t opening) {
    const char quote = yaml[opening];
    for (std::size_t at = opening + 1; at < yaml.size(); ++at) {
        if (quote == '"' ? yaml[at] == '\\' : yaml.substr(at).starts_with("''")) {
            ++at;
        } else if (yaml[at] == quote) {
            return at;
        }
    }
    return not_found;
}

// Past any anchor and tag.
std::size_t start_of_content(std::string_view yaml, std::size_t offset) {
    while (offset < yaml.size() && (yaml[offset] == '&' || yaml[offset] == '!'))
        offset = yaml.find_first_not_of(" \t\n", yaml.find_first_of(" \t\n", offset));
    return offset;
}

// Text that goes on from a line is indented further than the key on that line.
std::size_t least_indent_after(std::string_view yaml, std::size_t quote) {
    const std::size_t line_start = yaml.rfind('\n', quote) + 1;
    const std::size_t first_word = yaml.find_first_not_of(" -", line_start);
    return first_word - line_start + (first_word == quote ? 0 : 1);
}

bool looks_like_yaml(std::string_view line) {
    return line.starts_with("- ") || line.ends_with(':') || line.find(": ") != not_found;
}

}  // namespace

std::optional<OpenQuote> open_quote_at(std::string_view yaml, std::size_t offset) {
    offset = start_of_content(yaml, offset);
    if (offset >= yaml.size() || !is_quote(yaml[offset])) return std::nullopt;
    const std::size_t closing = closing_quote(yaml, offset);
    std::string_view rest = yaml.substr(offset, closing == not_found ? not_found : closing + 1 - offset);
    if (closing != not_found && rest.find('\n') == not_found) return std::nullopt;

    OpenQuote quote{offset, closing != not_found};
    const std::size_t least_indent = least_indent_after(yaml, offset);
    for (int below = 1; rest.find('\n') != not_found && quote.swallowed_line == 0; ++below) {
        rest.remove_prefix(rest.find('\n') + 1);
        const std::string_view line = rest.substr(0, rest.find('\n'));
        const std::size_t indent = line.find_first_not_of(" \t");
        if (indent < least_indent && line[indent] != '#' && looks_like_yaml(line.substr(indent)))
            quote.swallowed_line = below;
    }
    return quote;
}

std::optional<OpenQuote> find_runaway_quote(std::string_view yaml, std::size_t from, std::size_t to) {
    bool may_start_value = true;
    for (std::size_t at = from; at < std::min(to, yaml.size()); ++at) {
        if (yaml[at] == '#' && (at == 0 || yaml[at - 1] == ' ' || yaml[at - 1] == '\n')) {
            at = std::min(yaml.find('\n', at), yaml.size());
            may_start_value = true;
        } else if (may_start_value && is_quote(yaml[at])) {
            const std::optional<OpenQuote> quote = open_quote_at(yaml, at);
            if (quote && (!quote->is_ever_closed || quote->swallowed_line > 0)) return quote;
            at = closing_quote(yaml, at);
            may_start_value = false;
        } else if (yaml[at] != ' ') {
            may_start_value = std::string_view(":-,[{\n").find(yaml[at]) != not_found;
        }
    }
    return std::nullopt;
}

}  // namespace meristem::detail
