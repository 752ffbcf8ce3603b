#pragma once

#include <meristem/framework/errors.h>
#include <meristem/framework/scene.h>
#include <meristem/rules/builtins.h>

#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

namespace meristem {

std::ostream& operator<<(std::ostream& out, const Vec3& point);

namespace test {

/// A scene in YAML, or a shipped one by name, at tick 0.
[[nodiscard]] World plant_yaml(const std::string& yaml, const SceneOptions& options = {});
[[nodiscard]] World plant_shipped(const std::string& name, const SceneOptions& options = {});
/// The same, run to the end.
[[nodiscard]] World grow_yaml(const std::string& yaml, const SceneOptions& options = {});
[[nodiscard]] World grow_shipped(const std::string& name, const SceneOptions& options = {});

/// A scene of one plant. Its kind `cell` is a stem with the attributes u and v, and `rules` is a YAML list.
[[nodiscard]] std::string cell_scene(const std::string& start, const std::string& rules);
/// One stem, with no rules.
[[nodiscard]] Species bare_stem();

[[nodiscard]] Plant& first_plant(World& world);
/// Plant by plant, oldest first; of one exact kind, if that is given.
[[nodiscard]] std::vector<const Limb*> limbs(const World& world, const std::string& kind = "");
[[nodiscard]] std::size_t count(const World& world, const std::string& kind);
[[nodiscard]] double total_length(const World& world, const std::string& kind = "");
[[nodiscard]] std::vector<double> values(const World& world, const std::string& attribute,
                                         const std::string& kind = "");
[[nodiscard]] std::uint64_t fired(const World& world, const std::string& rule);

/// The limbs of positive length.
struct Segments {
    std::size_t count = 0;
    double length = 0.0;
    Vec3 mean_end;
    double highest = 0.0;
};
[[nodiscard]] Segments segments(const World& world);

/// What InvalidInput says, or "no error".
[[nodiscard]] std::string error_of(const std::function<void()>& action);

/// For `CHECK(value == Near{expected, tolerance})`, with an absolute tolerance.
struct Near {
    double value = 0.0;
    double tolerance = 1e-9;

    friend bool operator==(double actual, const Near& near) {
        return std::abs(actual - near.value) <= near.tolerance;
    }
    friend std::ostream& operator<<(std::ostream& out, const Near& near) {
        return out << near.value << " +- " << near.tolerance;
    }
};

struct NearPoint {
    Vec3 point;
    double tolerance = 1e-9;

    friend bool operator==(const Vec3& actual, const NearPoint& near) {
        return distance(actual, near.point) <= near.tolerance;
    }
    friend std::ostream& operator<<(std::ostream& out, const NearPoint& near) { return out << near.point; }
};

struct Mentions {
    std::string part;

    friend bool operator==(const std::string& text, const Mentions& wanted) {
        return text.find(wanted.part) != std::string::npos;
    }
    friend std::ostream& operator<<(std::ostream& out, const Mentions& wanted) {
        return out << "..." << wanted.part << "...";
    }
};

}  // namespace test
}  // namespace meristem
