#pragma once

#include <meristem/framework/events.h>

namespace meristem::detail {

/// Within a tick, the first list's come first.
[[nodiscard]] SceneEvents merged(const SceneEvents& first, const SceneEvents& second);

/// For std::visit.
template <class... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace meristem::detail
