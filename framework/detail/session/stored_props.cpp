#include <meristem/framework/detail/session/stored_props.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// In the droop, for which neither form has a use.
constexpr double flat_ends_mark = -1000;

}  // namespace

std::vector<Part> props_to_store(std::vector<Part> props) {
    for (Part& prop : props) {
        if (prop.form != Form::cylinder) continue;
        prop.form = Form::tube;
        prop.droop = flat_ends_mark;
    }
    return props;
}

std::vector<Part> restored_props(std::vector<Part> stored, const std::vector<Part>& of_scene) {
    std::vector<Part> cylinders = of_scene;
    std::erase_if(cylinders, [](const Part& prop) { return prop.form != Form::cylinder; });
    for (Part& prop : stored) {
        if (prop.form != Form::tube) continue;
        Part flat = prop;
        flat.form = Form::cylinder;
        flat.droop = 0;
        if (prop.droop == flat_ends_mark || std::ranges::find(cylinders, flat) != cylinders.end())
            prop = flat;
    }
    return stored;
}

}  // namespace meristem::detail
