#pragma once

#include <meristem/rules/productions/detail/scanner.h>

#include <map>
#include <set>

namespace meristem::detail::productions::cpfg {

struct Macro {
    std::optional<std::vector<std::string>> parameters{};
    std::string body{};
};

/// Replaces macros as C's preprocessor does, but in text that is not C: here ' and \ are modules.
class Macros {
public:
    /// Throws InvalidInput, without a place.
    [[nodiscard]] std::string expand(std::string_view text);

    std::map<std::string, Macro, std::less<>> defined;

private:
    void expand(std::string_view text, std::string& out);
    [[nodiscard]] std::string substitute(const std::string& name, const Macro& macro, std::string_view& rest);

    std::vector<std::string_view> active_;
    std::size_t work_ = 0;
    int depth_ = 0;
};

/// Takes a name, a number, a text in quotes, or else one character.
std::string_view take_token(std::string_view& text);

}  // namespace meristem::detail::productions::cpfg
