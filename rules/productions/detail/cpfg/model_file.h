#pragma once

#include <meristem/rules/productions/detail/cpfg/preprocessor.h>
#include <meristem/rules/productions/detail/grammar.h>

namespace meristem::detail::productions::cpfg {

struct Request {
    SceneStore& files;
    const StoredFile& model;
    /// Null for the files beside the model that have its name, if there are any.
    const Node* view = nullptr;
    const Node* colour_map = nullptr;
    Overrides overrides{};
};

struct Model {
    std::shared_ptr<Grammar> grammar;
    std::optional<double> seed;
    std::vector<Constant> constants;
};

/// Throws InvalidInput, also for an override that the model never mentions.
[[nodiscard]] Model read_model(const Request& request);

}  // namespace meristem::detail::productions::cpfg
