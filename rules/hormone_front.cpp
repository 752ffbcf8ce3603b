#include <meristem/rules/detail/read_direction.h>
#include <meristem/rules/hormone_front.h>

#include <fmt/core.h>

namespace meristem {
namespace {

ContinuousSettings equations_of(const HormoneFrontSettings& front) {
    const std::string& state = front.state;
    const std::string& reach = front.reach;
    const std::string upstream =
        fmt::format(fmt::runtime(front.towards == Towards::tips ? "parent.{}" : "max(children.{})"), state);
    const Formula speed = Formula::combine("if(self." + state + " == 1, arg_1, 0)", {front.speed});
    const Event enters{
        .when = Formula::combine(fmt::format("self.{} == 0 and ({} == 2 or arg_1)", state, upstream),
                                 {front.source}),
        .action = [state](Limb& limb, Context& /*context*/) { limb.set(state, 1); }};
    const Event fills{.when = fmt::format("self.{} == 1 and self.{} >= self.length", state, reach),
                      .action = [state, reach](Limb& limb, Context& /*context*/) {
                          limb.set(state, 2);
                          limb.set(reach, limb.length());
                      }};
    return {.rate = {{reach, speed}}, .events = {enters, fills}};
}

HormoneFrontSettings read(const RuleSettings& settings) {
    return {.state = settings.attribute("state"),
            .reach = settings.attribute("reach"),
            .speed = settings.formula("speed"),
            .source = settings.formula("source", false),
            .towards = detail::read_direction(settings)};
}

}  // namespace

HormoneFront::HormoneFront(const HormoneFrontSettings& settings) : Continuous(equations_of(settings)) {}

HormoneFront::HormoneFront(const RuleSettings& settings) : HormoneFront(read(settings)) {}

void HormoneFront::describe(RuleType<HormoneFront>& type) {
    type.key("let", "Names for values that the rule's other expressions use");
    type.key("state", "An attribute: 0 dry, 1 filling, 2 full");
    type.key("reach", "An attribute: how far the front has come within the limb");
    type.key("speed", "Length in a unit of time");
    type.key("source", "Where a dry limb starts to fill by itself");
    type.key("towards", "tips or base");
}

}  // namespace meristem
