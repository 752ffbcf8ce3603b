#pragma once

#include <meristem/framework/rule_builder.h>

#include <memory>
#include <utility>
#include <vector>

namespace meristem {

enum class Towards { tips, base };

/// Attributes to set level by level, each level seeing what the one before it wrote.
struct SweepStage {
    Towards towards = Towards::base;
    std::vector<std::pair<AttributeId, Formula>> assignments;  ///< Resolved.
};

/// In place of RuleBuilder::finish: a rule that makes these sweeps in turn, over the paths that changes can
/// affect.
[[nodiscard]] std::shared_ptr<const Rule> compile_sweeps(RuleBuilder& builder,
                                                         const std::vector<SweepStage>& stages);

}  // namespace meristem
