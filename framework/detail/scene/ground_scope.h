#pragma once

#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/geometry.h>

#include <array>

// For expressions about a place on the ground rather than a limb.
namespace meristem::detail {

/// Adds the names `x`, `y` and `z`.
[[nodiscard]] Scope with_place(const Scope& scope);

/// What those names read. It refers to the place.
[[nodiscard]] std::array<LiveValues, 3> live_place(const Vec3& place);

/// The outputs of a program that was compiled in such a scope.
[[nodiscard]] std::vector<double> evaluate_at(const Program& program, const Frame& frame, Copy copy,
                                              const Vec3& place, Registers& registers);

/// Along x and along z, from one positive number or a list of two. Throws InvalidInput.
[[nodiscard]] std::array<double, 2> read_extent(const Node& node, const ParameterLookup& parameters);

/// The first output at the x and z of each place, with y as 0, for a program that reads nothing else.
void evaluate_on_level(const Program& program, std::span<const Vec3> places, double* values);

}  // namespace meristem::detail
