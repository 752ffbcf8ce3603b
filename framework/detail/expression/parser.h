#pragma once

#include <meristem/framework/detail/expression/functions.h>
#include <meristem/framework/detail/expression/tokens.h>

#include <optional>
#include <string_view>

namespace meristem::detail {

/// A colour is compiled once for each of its channels.
enum class Channel : std::uint8_t { red, green, blue };

/// A name as an expression uses it.
struct Mention {
    std::string_view name;                 ///< With its dots.
    std::string_view compared_kind{};      ///< In `kind == apex`, "apex".
    std::optional<Reduction> reduction{};  ///< In `sum(children.length)`.
    std::optional<Channel> channel{};      ///< In a colour.
};

/// Gives names their meaning.
class Names {
public:
    Names() = default;
    Names(const Names&) = default;
    Names& operator=(const Names&) = default;
    virtual ~Names() = default;

    /// Throws InvalidInput if the name has none here.
    [[nodiscard]] virtual Term resolve(const Mention& mention) const = 0;
    /// Throws InvalidInput unless the expression is a rate.
    [[nodiscard]] virtual Growing subject_of_rate() const = 0;
    /// Whether the limb's tip is inside the named shape, or else its distance from it.
    [[nodiscard]] virtual Term measure_shape(std::string_view name, bool inside) const = 0;
};

/// Throws ExpressionError.
[[nodiscard]] Term parse(std::string_view text, Terms& terms, const Names& names,
                         std::optional<Channel> channel = std::nullopt);

}  // namespace meristem::detail
