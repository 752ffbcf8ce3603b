#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/scene/sections.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/registry.h>

#include <fmt/format.h>

namespace meristem {

namespace {

template <class Class>
void append_unique(std::vector<Class>& known, Class added, const char* what) {
    if (std::ranges::find(known, added.name, &Class::name) != known.end()) {
        throw InvalidInput(fmt::format("{} named '{}' is already registered", what, added.name));
    }
    known.push_back(std::move(added));
}

}  // namespace

Registry::Registry() {
    add_kind<Limb>("limb");
    add_insect<Insect>("insect");
}

void Registry::add(LimbClass limb_class) {
    const auto is_heir = [&](const auto& known) { return known->extends == limb_class.name; };
    const auto is_lasting_heir = [&](const auto& known) {
        return is_heir(known) &&
               (!giving_way_.contains(known->name) || std::ranges::any_of(kinds_, [&](const auto& other) {
                   return other->extends == known->name;
               }));
    };
    if (giving_way_.contains(limb_class.name) && std::ranges::none_of(kinds_, is_lasting_heir) &&
        std::erase_if(
            kinds_, [&](const auto& known) { return known->name == limb_class.name || is_heir(known); }) > 0)
        giving_way_.erase(limb_class.name);
    for (const auto& known : kinds_) {
        if (known->name == limb_class.name) {
            throw InvalidInput(fmt::format("a kind named '{}' is already registered", known->name));
        }
        if (limb_class.includes(known->prototype.get())) {
            throw InvalidInput(
                fmt::format("the class of kind '{}' is that of '{}' or a base of it; register each class "
                            "once, bases first",
                            limb_class.name, known->name));
        }
        // Bases come first, so the last that matches is the nearest.
        if (known->includes(limb_class.prototype.get())) limb_class.extends = known->name;
    }
    kinds_.push_back(std::make_shared<const LimbClass>(std::move(limb_class)));
}

void Registry::add(RuleClass rule_class) {
    if (giving_way_.contains(rule_class.name) &&
        std::erase_if(rule_types_, [&](const RuleClass& known) { return known.name == rule_class.name; }) > 0)
        giving_way_.erase(rule_class.name);
    append_unique(rule_types_, std::move(rule_class), "a rule type");
}

void Registry::add(SystemClass system_class) {
    const std::string& name = system_class.name;
    const auto check_name = [](const std::string& part) {
        if (!detail::is_identifier(part))
            throw InvalidInput(fmt::format(
                "'{}' cannot name a system or its value: use letters, digits and underscores", part));
    };
    check_name(name);
    for (const RuleKey& value : system_class.values) check_name(value.name);
    const std::array owners_in_expressions{"self", "parent", "next", "children", "world", "insect"};
    if (detail::has_key(detail::Syntax::scene, name) || detail::has_key(detail::Syntax::replay, name) ||
        std::ranges::count(owners_in_expressions, name) > 0)
        throw InvalidInput(
            fmt::format("'{}' already has a meaning in scenes, so it cannot name a system", name));
    if (giving_way_.contains(name) &&
        std::erase_if(systems_, [&](const SystemClass& known) { return known.name == name; }) > 0)
        giving_way_.erase(name);
    append_unique(systems_, std::move(system_class), "a system");
}

void Registry::add(InsectClass insect_class) {
    append_unique(insect_classes_, std::move(insect_class), "an insect class");
}

}  // namespace meristem
