#include <meristem/framework/errors.h>
#include <meristem/rules/detail/read_direction.h>
#include <meristem/rules/hormone_front.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem {
namespace {

ContinuousSettings equations_of(const HormoneFrontSettings& front) {
    const std::string& state = front.state;
    const std::string& reach = front.reach;
    if (state == reach) throw InvalidInput("state and reach must be two attributes");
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
    const Event backs{
        .when = Formula::combine(fmt::format("self.{} == 1 and arg_1 < 0", state), {front.speed}),
        .action = [](Limb& /*limb*/, Context& /*context*/) {
            throw InvalidInput("a front's speed must not be negative");
        }};
    // The upper piece of a split is a copy, so it starts with the whole limb's front.
    const Event divides{
        .when = fmt::format("self.age < 1e-9 * self.dt and self.{0} == 1 and parent.{0} == 1", state),
        .action = [state, reach](Limb& limb, Context& /*context*/) {
            const double beyond = limb.get(reach) - limb.parent()->length();
            limb.set(reach, std::max(beyond, 0.0));
            limb.set(state, beyond >= 0 ? 1 : 0);
        }};
    ContinuousSettings settings{.rate = {{reach, speed}}, .events = {backs, enters, fills}};
    if (front.towards == Towards::tips) settings.events.insert(settings.events.begin(), divides);
    return settings;
}

HormoneFrontSettings read(const RuleSettings& settings) {
    settings.check_range("speed");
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
    type.let_key();
    type.key("state", "An attribute: 0 dry, 1 filling, 2 full");
    type.key("reach", "An attribute: how far the front has come within the limb");
    type.key("speed", "Length in a unit of time");
    type.key("source", "Where a dry limb starts to fill by itself");
    type.key("towards", "tips or base");
}

}  // namespace meristem
