#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/engine/rule_draft.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// Where a rule's text mentions a name, for pointing at it.
const Node* find_mention(const Node& node, const std::string& name) {
    if (node.type == Node::Type::scalar) return node.scalar == name ? &node : nullptr;
    for (const Entry& entry : node.map) {
        if (entry.name() == name) return entry.key.get();
        if (const Node* found = find_mention(*entry.value, name)) return found;
    }
    return nullptr;
}

class PlaceHolder final : public Rule {
    void declare(Reads& reads) const override { reads.dependencies().declared = true; }
    void run(Pass& /*pass*/) const override {}
};

}  // namespace

Scope RuleDraft::scope(Terms& into) {
    Scope scope = Scope(into, origin_.parameters).with_kinds(model.kinds).with_preludes(preludes_).in_rule();
    scope = dependencies.is_for_plant ? scope.for_plant() : scope.with_limb(origin_.subjects, used);
    return origin_.node != nullptr ? scope.with_let(*origin_.node) : scope;
}

Scope RuleDraft::plain_scope(Terms& into) {
    static const SpeciesParameters none;
    return Scope(into, none).with_kinds(model.kinds).with_preludes(preludes_).with_limb({}, used);
}

std::shared_ptr<const Rule> RuleDraft::without_pass() {
    model.rules[rule].kinds.clear();
    return std::make_shared<const PlaceHolder>();
}

AttributeId RuleDraft::attribute(const std::string& name) {
    const Node* mention = origin_.node != nullptr ? find_mention(*origin_.node, name) : nullptr;
    const Location where = mention != nullptr ? mention->where : Location{};
    if (model.kinds.find_colour(name)) {
        throw InvalidInput(where,
                           fmt::format("this rule works on numbers; name one channel, such as {}_r", name));
    }
    for (const KindId subject : origin_.subjects) std::ignore = model.kinds.attribute(subject, name, where);
    const auto id = model.kinds.find_attribute(name);
    if (!id) throw InvalidInput(where, unknown_name("attribute", name, model.kinds.public_attribute_names()));
    used.insert(*id);
    return *id;
}

AttributeId RuleDraft::hidden_attribute(const std::string& purpose) {
    return model.kinds.declare_internal(purpose + " of " + model.rules[rule].name);
}

std::vector<KindId> RuleDraft::kinds() const {
    return model.kinds.having(used, model.rules[rule].kinds);
}

}  // namespace meristem::detail
