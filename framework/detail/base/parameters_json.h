#pragma once

#include <meristem/framework/scene.h>

#include <nlohmann/json.hpp>

namespace meristem::detail {

/// Each value by its name: a number, or the text of a choice or a word.
[[nodiscard]] inline nlohmann::ordered_json parameters_json(const std::vector<Parameter>& parameters) {
    using Json = nlohmann::ordered_json;
    // Appended, since each insertion by name would search all those before it.
    Json::object_t values;
    values.reserve(parameters.size());
    for (const Parameter& parameter : parameters) {
        const bool is_number = parameter.choices.empty() && parameter.letters.empty();
        values.emplace_back(parameter.name, is_number ? Json(parameter.value) : Json(parameter.text()));
    }
    return values;
}

}  // namespace meristem::detail
