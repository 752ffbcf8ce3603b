#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/functions.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/expression/tokens.h>

#include <fmt/format.h>

namespace meristem::detail {

std::shared_ptr<const Curve> SharedCurves::find_or_make(
    Key key, const std::function<std::shared_ptr<const Curve>()>& make) {
    const std::scoped_lock lock(mutex_);
    std::shared_ptr<const Curve>& curve = curves_[std::move(key)];
    if (!curve) curve = make();
    return curve;
}

void Surroundings::set_calendar(const Calendar& dates, const std::optional<Site>& place) {
    calendar = dates;
    site = place;
    of_calendar = calendar_curves(dates, place);
}

OwnFunction& Surroundings::add_function(const Node& signature) {
    const auto refuse = [&] {
        signature.fail(fmt::format("expected a name, with any arguments as in blade(l, w), but found '{}'",
                                   signature.scalar));
    };
    std::vector<Token> tokens;
    try {
        tokens = tokenize(signature.scalar);
    } catch (const ExpressionError&) {
        refuse();
    }
    OwnFunction function;
    std::string respelt(tokens.front().text);
    for (std::size_t i = 2; i < tokens.size() && is_identifier(tokens[i].text); i += 2) {
        if (std::ranges::count(function.arguments, tokens[i].text) > 0)
            signature.fail(fmt::format("two arguments are named '{}'", tokens[i].text));
        respelt += (i == 2 ? "(" : ",") + function.arguments.emplace_back(tokens[i].text);
    }
    std::string written;
    for (const Token& token : tokens) written += token.text;
    const std::string name(tokens.front().text);
    if (!is_identifier(name) || (written != name && written != name + "()" && written != respelt + ")"))
        refuse();
    if (is_reserved_function(name))
        signature.fail(fmt::format("'{}' is a built-in function; choose another name", name));
    return functions[name] = function;
}

const Shape& Surroundings::shape(std::string_view name) const {
    if (const auto found = shapes.find(name); found != shapes.end()) return found->second;
    std::vector<std::string> names;
    names.reserve(shapes.size());
    for (const auto& known : shapes) names.push_back(known.first);
    throw InvalidInput(unknown_name("shape", name, names));
}

}  // namespace meristem::detail
