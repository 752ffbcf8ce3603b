#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/surroundings.h>

namespace meristem::detail {

const Shape& Surroundings::shape(std::string_view name) const {
    if (const auto found = shapes.find(name); found != shapes.end()) return found->second;
    std::vector<std::string> names;
    names.reserve(shapes.size());
    for (const auto& known : shapes) names.push_back(known.first);
    throw InvalidInput(unknown_name("shape", name, names));
}

}  // namespace meristem::detail
