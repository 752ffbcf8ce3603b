#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/calendar_names.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/detail/expression/time_table.h>
#include <meristem/framework/shape.h>

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

namespace meristem::detail {

/// Something that is the same everywhere and changes with time: an expression, its running sum, or a table.
struct Condition {
    NodePtr expression{};
    std::shared_ptr<const TimeTable> table{};
    bool is_summed = false;
    NodePtr from{};   ///< When the sum starts; null for time 0.
    NodePtr reset{};  ///< When it starts again: a day of the year, or without a calendar a cycle's length.
};

/// One of a scene's `functions`: a formula of its arguments, a list of points, or a table from a file.
struct OwnFunction {
    std::vector<std::string> arguments{};
    NodePtr formula{};
    NodePtr points{};
    NodePtr interpolate{};
    std::shared_ptr<const TimeTable> table{};
};

/// Curves that depend on parameters, and so on the species that reads them. All that mention the same one
/// share it.
class SharedCurves {
public:
    using Key = std::pair<const Node*, std::vector<std::uint64_t>>;
    [[nodiscard]] std::shared_ptr<const Curve> find_or_make(
        Key key, const std::function<std::shared_ptr<const Curve>()>& make);

private:
    std::mutex mutex_;
    std::map<Key, std::shared_ptr<const Curve>> curves_;
};

/// What a scene defines for all its species to read, that of included files too.
struct Surroundings {
    std::optional<Calendar> calendar{};
    std::optional<Site> site{};
    CurvesByName of_calendar{};
    std::map<std::string, OwnFunction, std::less<>> functions{};
    std::map<std::string, Condition, std::less<>> conditions{};
    std::map<std::string, Shape, std::less<>> shapes{};
    /// Those that have a colour, and what pictures show of them.
    std::vector<Shape> drawn_shapes{};
    std::vector<Part> props{};
    /// The registered systems that it or its species have, with their settings; null for a species made in
    /// code.
    std::map<std::string, NodePtr, std::less<>> systems{};
    double end_of_run = 0.0;  ///< As far as is known. It only tells running sums how far to look ahead.
    std::shared_ptr<SharedCurves> curves = std::make_shared<SharedCurves>();

    void set_calendar(const Calendar& dates, const std::optional<Site>& place);
    /// For a key such as `blade(l, w)`. Throws InvalidInput.
    OwnFunction& add_function(const Node& signature);
    /// Throws InvalidInput, without a place.
    [[nodiscard]] const Shape& shape(std::string_view name) const;
};

}  // namespace meristem::detail
