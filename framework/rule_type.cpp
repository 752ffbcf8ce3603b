#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/framework/detail/scene/scope.h>
#include <meristem/framework/rule_type.h>

#include <limits>

namespace meristem {

bool RuleSettings::has(std::string_view key) const {
    return source_->node.find(key) != nullptr;
}

double RuleSettings::number(std::string_view key) const {
    return detail::number(source_->node.require(key, "this rule"), source_->parameters);
}

int RuleSettings::whole_number(std::string_view key) const {
    constexpr double most = std::numeric_limits<int>::max();
    return static_cast<int>(
        detail::whole_number(source_->node.require(key, "this rule"), source_->parameters, key, -most, most));
}

std::string RuleSettings::text(std::string_view key) const {
    return source_->node.require(key, "this rule").text("text");
}

void RuleSettings::reject(std::string_view key, const std::string& cause) const {
    (has(key) ? *source_->node.find(key) : source_->node).fail(cause);
}

}  // namespace meristem
