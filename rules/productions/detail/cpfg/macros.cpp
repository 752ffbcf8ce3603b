#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/typeset_signs.h>
#include <meristem/rules/productions/detail/cpfg/macros.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail::productions::cpfg {
namespace {

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::vector<std::string_view> take_arguments(const std::string& name, std::string_view& rest) {
    std::vector<std::string_view> arguments;
    rest.remove_prefix(rest.find('(') + 1);
    const char* start = rest.data();
    for (int depth = 1; depth > 0;) {
        if (rest.empty())
            throw InvalidInput(fmt::format("the arguments of '{}' have no closing ')' on this line", name));
        const std::string_view token = take_token(rest);
        depth += static_cast<int>(token == "(") - static_cast<int>(token == ")");
        if (depth > 1 || (depth == 1 && token != ",")) continue;
        arguments.push_back(trimmed({start, token.data()}));
        start = rest.data();
    }
    return arguments;
}

}  // namespace

std::string_view take_token(std::string_view& text) {
    std::size_t size = first_character_of(text).size();
    if (const std::size_t length = name_length(text); length > 0) {
        const bool is_number = !is_identifier(text.substr(0, 1));
        for (size = length; is_number && text.substr(size).starts_with('.');)
            size += 1 + name_length(text.substr(size + 1));
    } else if (text.front() == '"') {
        std::size_t end = 1;
        while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2U : 1U;
        if (end < text.size()) size = end + 1;
    }
    const std::string_view token = text.substr(0, size);
    text.remove_prefix(size);
    return token;
}

std::string Macros::expand(std::string_view text) {
    std::string out;
    active_.clear();
    depth_ = 0;
    expand(text, out);
    return out;
}

void Macros::expand(std::string_view text, std::string& out) {
    constexpr int deepest = 200;
    constexpr std::size_t most_work = std::size_t{64} << 20U;
    if (++depth_ > deepest) throw InvalidInput(fmt::format("macros are nested more than {} deep", deepest));
    work_ += text.size() + 1;
    if (work_ > most_work) throw InvalidInput("the macros expand into more than 64 MiB");
    while (!text.empty()) {
        const std::string_view token = take_token(text);
        const auto macro = defined.find(token);
        if (macro == defined.end() || std::ranges::count(active_, token) > 0 ||
            (macro->second.parameters && !trimmed(text).starts_with('('))) {
            out += token;
            continue;
        }
        const std::string body =
            macro->second.parameters ? substitute(macro->first, macro->second, text) : macro->second.body;
        active_.emplace_back(macro->first);
        // The blanks keep a value such as -1 from joining a sign beside it.
        out += ' ';
        expand(body, out);
        out += ' ';
        active_.pop_back();
    }
    --depth_;
}

std::string Macros::substitute(const std::string& name, const Macro& macro, std::string_view& rest) {
    const std::vector<std::string>& parameters = *macro.parameters;
    std::vector<std::string_view> arguments = take_arguments(name, rest);
    if (parameters.empty() && arguments.front().empty()) arguments.pop_back();
    if (arguments.size() != parameters.size())
        throw InvalidInput(fmt::format("macro '{}' takes {} arguments, but has {}", name, parameters.size(),
                                       arguments.size()));
    std::string out;
    bool is_pasted = false;
    for (std::string_view body = macro.body; !body.empty();) {
        if (trimmed(body).starts_with("##")) {
            body = trimmed(trimmed(body).substr(2));
            is_pasted = true;
            continue;
        }
        const std::string_view token = take_token(body);
        const auto place =
            static_cast<std::size_t>(std::ranges::find(parameters, token) - parameters.begin());
        if (place == parameters.size()) {
            out += token;
        } else if (is_pasted || trimmed(body).starts_with("##")) {
            out += arguments[place];
        } else {
            expand(arguments[place], out);
        }
        is_pasted = false;
    }
    return out;
}

}  // namespace meristem::detail::productions::cpfg
