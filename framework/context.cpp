#include <meristem/framework/context.h>
#include <meristem/framework/detail/base/counted.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/pass_state.h>

#include <fmt/format.h>

namespace meristem {
namespace {

// Apart from the numbers that formulas draw under.
constexpr std::uint32_t own_draws = (1U << 24U) - 1;

detail::Draw draw_for(const detail::PassState& pass, Slot slot, std::uint32_t count) {
    return {pass.frame.random_key, pass.frame.tick_for_draws(), pass.plant.tree().serial(slot), own_draws,
            count};
}

}  // namespace

Tick Context::tick() const {
    return pass_->frame.clock->tick();
}

double Context::time() const {
    return pass_->frame.clock->time();
}

double Context::dt() const {
    return pass_->frame.clock->duration(pass_->frame.clock->step());
}

double Context::parameter(std::string_view name) const {
    const auto& varied = pass_->plant.species().varied_parameters;
    if (const auto found = varied.find(name); found != varied.end())
        return found->second->evaluate(pass_->frame, {std::span(&slot_, 1)}, pass_->workspace.registers);
    const detail::SpeciesParameters& parameters = pass_->plant.species().parameters;
    if (const auto value = parameters.find(name, {})) return *value;
    throw InvalidInput(detail::unknown_name("parameter", name, parameters.names({})));
}

std::size_t Context::world_limbs() const {
    if (!pass_->frame.totals) {
        throw InvalidInput("a rule that calls world_limbs() must call reads.world_totals() in declare()");
    }
    return pass_->frame.totals->limbs;
}

// The next tick's draw may fall otherwise, so the limb cannot sleep.
std::uint32_t Context::next_draw() const {
    pass_->keep_awake(std::span(&slot_, 1));
    return draws_++;
}

double Context::uniform(double low, double high) const {
    return low + (high - low) * detail::uniform(draw_for(*pass_, slot_, next_draw()));
}

double Context::normal(double mean, double deviation) const {
    return mean + deviation * detail::normal(draw_for(*pass_, slot_, next_draw()));
}

bool Context::chance(double probability) const {
    return uniform(0, 1) < probability;
}

Limb& Context::edit(const Limb& limb) {
    return pass_->plant.edit(pass_->slot_of(limb));
}

void Context::sprout(const Limb& parent, const Shoot& shoot) {
    pass_->edits.add_shoot(pass_->plant.kinds(), pass_->slot_of(parent), shoot);
}

void Context::insert(const Limb& limb, const Shoot& shoot) {
    pass_->edits.add_shoot(pass_->plant.kinds(), pass_->slot_of(limb), shoot, true);
}

void Context::split(const Limb& limb, double at) {
    pass_->edits.add_split(pass_->slot_of(limb), at);
}

void Context::become(const Limb& limb, std::string_view kind) {
    pass_->edits.conversions.push_back({pass_->slot_of(limb), pass_->plant.kinds().kind(kind)});
}

void Context::remove_limb(const Limb& limb) {
    pass_->edits.dissolutions.push_back(pass_->slot_of(limb));
}

void Context::cut(const Limb& limb, double at) {
    pass_->edits.add_cut(pass_->slot_of(limb), at);
}

void Context::detach(const Limb& limb) {
    pass_->edits.detachments.push_back(pass_->slot_of(limb));
}

// It may be different in the next tick, so the limb cannot sleep.
double Context::condition(const std::string& name) const {
    pass_->keep_awake(std::span(&slot_, 1));
    const auto& conditions = pass_->plant.species().conditions;
    if (const auto found = conditions.find(name); found != conditions.end()) {
        return found->second->evaluate(pass_->frame, {std::span(&slot_, 1)}, pass_->workspace.registers);
    }
    std::vector<std::string> names;
    names.reserve(conditions.size());
    for (const auto& known : conditions) names.push_back(known.first);
    throw InvalidInput(detail::unknown_name("condition", name, names));
}

double Context::function(const std::string& name, std::initializer_list<double> arguments) const {
    const auto& functions = pass_->plant.species().functions;
    const auto found = functions.find(name);
    if (found == functions.end() || found->second.argument_count != arguments.size())
        throw InvalidInput(
            fmt::format("there is no function '{}' of {} that reads nothing but those and parameters", name,
                        detail::counted(arguments.size(), "argument")));
    std::vector<detail::LiveValues> inputs;
    for (const double& argument : arguments)
        inputs.push_back({static_cast<AttributeId>(inputs.size()), {&argument, 1}});
    return found->second.program->evaluate(pass_->frame, {std::span(&slot_, 1), {}, inputs},
                                           pass_->workspace.registers);
}

void Context::remove_branch(const Limb& limb) {
    pass_->edits.cuts.push_back(pass_->slot_of(limb));
}

}  // namespace meristem
