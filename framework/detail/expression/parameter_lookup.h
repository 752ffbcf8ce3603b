#pragma once

#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/errors.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

struct Node;
struct SceneStore;
struct Surroundings;

/// How a parameter differs from plant to plant. With neither, it does not.
struct Variation {
    std::optional<VariedId> varied{};
    const Node* definition = nullptr;  ///< An expression that may read a varied one.
};

/// The named constants that expressions can use.
class ParameterLookup {
public:
    ParameterLookup() = default;
    ParameterLookup(const ParameterLookup&) = default;
    ParameterLookup& operator=(const ParameterLookup&) = default;
    virtual ~ParameterLookup() = default;

    /// What the name means in the file that holds `where`.
    [[nodiscard]] virtual std::optional<double> find(std::string_view name, const Location& where) const = 0;
    [[nodiscard]] virtual std::vector<std::string> names(const Location& where) const = 0;

    [[nodiscard]] virtual Variation variation(std::string_view /*name*/, const Location& /*where*/) const {
        return {};
    }

    /// The scene's conditions and shapes; null without a scene.
    std::shared_ptr<const Surroundings> surroundings;
    /// Where the scene's other files come from; null once it is loaded.
    SceneStore* files = nullptr;
};

}  // namespace meristem::detail
