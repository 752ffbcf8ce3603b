#include <meristem/framework/detail/scene/ground_scope.h>
#include <meristem/framework/detail/store/tree.h>

namespace meristem::detail {
namespace {

constexpr std::array<AttributeId, 3> place_axes{AttributeId{0}, AttributeId{1}, AttributeId{2}};

}  // namespace

Scope with_place(const Scope& scope) {
    const auto axis = [&](std::size_t number) {
        return scope.terms().live({.attribute = place_axes[number]});
    };
    return scope.with_name("x", axis(0)).with_name("y", axis(1)).with_name("z", axis(2));
}

std::array<LiveValues, 3> live_place(const Vec3& place) {
    return {{{place_axes[0], {&place.x, 1}}, {place_axes[1], {&place.y, 1}}, {place_axes[2], {&place.z, 1}}}};
}

std::vector<double> evaluate_at(const Program& program, const Frame& frame, Copy copy, const Vec3& place,
                                Registers& registers) {
    const std::array<LiveValues, 3> live = live_place(place);
    std::vector<double> outputs;
    program.run(frame, {std::span(&ground, 1), std::span(&copy, 1), live}, registers,
                [&](const Program::Batch& batch) {
                    for (std::size_t i = 0; i < program.output_count(); ++i) outputs.push_back(batch[i][0]);
                });
    return outputs;
}

void evaluate_on_level(const Program& program, std::span<const Vec3> places, double* values) {
    static const Clock clock(1);
    thread_local Registers registers;
    thread_local std::vector<Slot> lanes;
    thread_local std::array<std::vector<double>, 3> axes;
    lanes.resize(places.size(), ground);
    for (std::vector<double>& axis : axes) axis.resize(places.size());
    std::ranges::transform(places, axes[0].begin(), &Vec3::x);
    std::ranges::transform(places, axes[2].begin(), &Vec3::z);
    const std::array<LiveValues, 3> live{
        {{place_axes[0], axes[0]}, {place_axes[1], axes[1]}, {place_axes[2], axes[2]}}};
    program.run({nullptr, &clock, 0, {}}, {lanes, {}, live}, registers,
                [&](const Program::Batch& batch) { std::ranges::copy(batch[0], values + batch.first); });
}

std::array<double, 2> read_extent(const Node& node, const ParameterLookup& parameters) {
    const std::vector<const Node*> sides = node.one_or_more();
    if (sides.empty() || sides.size() > 2) node.fail("expected a side, or [along x, along z]");
    const std::array extent{number(*sides.front(), parameters), number(*sides.back(), parameters)};
    if (extent[0] <= 0 || extent[1] <= 0) node.fail("a size must be positive");
    return extent;
}

}  // namespace meristem::detail
