#pragma once

#include <meristem/framework/profile.h>

#include <nlohmann/json.hpp>

#include <string>
#include <vector>

namespace meristem::cli {

[[nodiscard]] std::string profile_text(const std::vector<ProfileEntry>& profile);
[[nodiscard]] nlohmann::ordered_json profile_json(const std::vector<ProfileEntry>& profile);

}  // namespace meristem::cli
