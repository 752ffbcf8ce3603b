#pragma once

#include <meristem/framework/detail/expression/aggregate.h>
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
    bool is_of_member = false;             ///< In `sum(limbs.length ^ 2)`.
};

/// A total over many limbs, as an expression states it.
struct TotalText {
    Statistic statistic = Statistic::sum;
    std::string_view owner{};  ///< "limbs", "children", a kind's name and so on.
    Term where{};
    Term value{};
    std::uint32_t first_draw = 0;  ///< Of those that are drawn within it.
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

    [[nodiscard]] virtual bool has_calendar() const = 0;
    [[nodiscard]] virtual Term date(std::string_view text) const = 0;

    /// @name The scene's own functions
    /// @{
    [[nodiscard]] virtual bool has_function(std::string_view name) const = 0;
    [[nodiscard]] virtual std::vector<std::string> own_functions() const = 0;
    [[nodiscard]] virtual Term call_own(std::string_view name, std::span<const Term> arguments,
                                        std::optional<Channel> channel) const = 0;
    /// @}

    /// Whether a total can be taken over the limbs that the name stands for.
    [[nodiscard]] virtual bool is_group(std::string_view owner) const = 0;
    [[nodiscard]] virtual Term total(const TotalText& text) const = 0;
};

/// Throws ExpressionError.
[[nodiscard]] Term parse(std::string_view text, Terms& terms, const Names& names,
                         std::optional<Channel> channel = std::nullopt);

}  // namespace meristem::detail
