#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/look_reader.h>

namespace meristem::detail {

void check_look(const appearance::Look& look) {
    const auto require = [](bool holds, const char* message) {
        if (!holds) throw InvalidInput(message);
    };
    require(look.old_radius > 0, "old_radius must be above 0");
    require(look.old_height > 0, "old_height must be above 0");
    require(look.leaf_length >= 0 && std::isfinite(look.leaf_length), "leaf_length must not be negative");
    require(look.leaf_stalk >= 0 && look.leaf_stalk <= 1, "leaf_stalk must be from 0 to 1");
    require(look.fruit_radius >= 0 && std::isfinite(look.fruit_radius), "fruit_radius must not be negative");
    require(look.fruit_cavity >= 0 && look.fruit_cavity <= 1, "fruit_cavity must be from 0 to 1");
    require(!look.needles || look.leaf_length > 0, "needles need a leaf_length");
}

void read_look(const Node& node, const Parameters& parameters, appearance::Look& look) {
    check_keys(node, Syntax::look);
    const auto read = [&](const char* key, auto& target, auto reader) {
        const Node* given = node.find(key);
        if (given == nullptr) return;
        target = reader(*given);
        at_place(given->where, [&] { check_look(look); });
    };
    const auto as_number = [&](const Node& given) { return number(given, parameters); };
    const auto as_switch = [&](const Node& given) { return number(given, parameters) != 0; };
    const auto as_colour = [&](const Node& given) { return constant_colour(given, parameters); };
    const auto as_bark = [](const Node& given) {
        return static_cast<appearance::Bark>(place_among_choices(given, Syntax::look, "bark"));
    };
    read("curves", look.curves, as_switch);
    read("bark", look.bark, as_bark);
    read("old_bark", look.old_bark, as_bark);
    read("old_radius", look.old_radius, as_number);
    read("old_height", look.old_height, as_number);
    read("leaf_length", look.leaf_length, as_number);
    read("needles", look.needles, as_switch);
    read("leaf_stalk", look.leaf_stalk, as_number);
    read("fruit_radius", look.fruit_radius, as_number);
    read("fruit_cavity", look.fruit_cavity, as_number);
    read("florets", look.florets, as_switch);
    for (const std::string spelling : {"_color", "_colour"}) {
        read(("bark" + spelling).c_str(), look.bark_colour, as_colour);
        read(("old" + spelling).c_str(), look.old_colour, as_colour);
        read(("petal" + spelling).c_str(), look.petal_colour, as_colour);
    }
    for (const char* key : {"old_bark", "old_colour", "old_color", "old_height"}) {
        if (node.find(key) != nullptr && std::isinf(look.old_radius))
            node.find(key)->fail("old bark needs an old_radius, at which it forms");
    }
}

}  // namespace meristem::detail
