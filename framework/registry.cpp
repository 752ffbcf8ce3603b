#include <meristem/framework/errors.h>
#include <meristem/framework/registry.h>

#include <fmt/core.h>

namespace meristem {

Registry::Registry() {
    add_kind<Limb>("limb");
}

void Registry::add(LimbClass limb_class) {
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
    for (const RuleClass& known : rule_types_) {
        if (known.name == rule_class.name) {
            throw InvalidInput(fmt::format("a rule type named '{}' is already registered", known.name));
        }
    }
    rule_types_.push_back(std::move(rule_class));
}

}  // namespace meristem
