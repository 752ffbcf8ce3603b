#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/rules/continuous/from_scene.h>
#include <meristem/rules/continuous/register.h>
#include <meristem/rules/continuous/system.h>

namespace meristem::detail {
namespace {

void add_event(const Node& node, RuleDraft& draft, EquationBuilder& equations) {
    std::vector<std::string> keys = Action::keys();
    keys.insert(keys.end(), {"let", "when", "rate"});
    allow_keys(node, "an event", keys);
    const Node* when = node.find("when");
    const Node* rate = node.find("rate");
    if (when == nullptr && rate == nullptr) node.fail("an event needs 'when', 'rate' or both");
    const Scope scope = equations.scope().with_let(node);
    const Term condition = when != nullptr ? scope.compile(*when) : scope.terms().constant(1);
    const auto frequency = rate != nullptr ? std::optional(scope.compile(*rate)) : std::nullopt;
    if (frequency && scope.terms().constant_value(*frequency).value_or(0) < 0)
        rate->fail("an event's rate must not be negative");
    equations.add_event(condition, frequency,
                        {.action = std::make_shared<const Action>(node, scope, draft.used)});
}

}  // namespace

void ContinuousFromScene::describe(RuleType<ContinuousFromScene>& type) {
    type.let_key();
    type.key("when", "The rule works only while this holds");
    type.key("rate", "Attributes and their change in a unit of time");
    type.key("follow", "Attributes and explicit formulas for them");
    type.key("events", "What happens at located moments");
}

ContinuousFromScene::ContinuousFromScene(const RuleSettings& settings)
    : node_(settings.source().node), when_(settings.formula("when", true)) {}

std::shared_ptr<const Rule> ContinuousFromScene::compile(RuleBuilder& builder) const {
    RuleDraft& draft = builder.draft();
    EquationBuilder equations(draft);
    const Scope& scope = equations.scope();
    if (node_.find("when") != nullptr || node_.find("take") != nullptr)
        equations.set_guard(when_.compile(scope));
    if (const Node* rates = node_.find("rate")) {
        for (const Entry& entry : rates->entries("attributes and their rates")) {
            const AttributeId attribute = draft.attribute(entry.name());
            equations.add_rate(attribute, scope.growing(attribute).compile(*entry.value));
        }
    }
    if (const Node* follows = node_.find("follow")) {
        for (const Entry& entry : follows->entries("attributes and their formulas")) {
            for (const auto& [attribute, value] : scope.assign(entry, scope.subjects())) {
                draft.used.insert(attribute);
                equations.add_follow(attribute, value);
            }
        }
    }
    if (const Node* events = node_.find("events")) {
        for (const Node* event : events->one_or_more()) add_event(*event, draft, equations);
    }
    return equations.finish();
}

void add_continuous(Registry& registry) {
    registry.add_rule<ContinuousFromScene>("continuous");
}

}  // namespace meristem::detail
