#pragma once

#include <meristem/rules/continuous/group.h>

#include <memory>

namespace meristem::detail {

/// Follows a group from its start, a step at a time: Dormand and Prince's method of order 5, with error
/// control and values at any moment of the last step. A group of closed forms takes a single step.
class Integrator {
public:
    /// A rate is not finite, or changes too fast to follow.
    struct Failure : std::exception {
        explicit Failure(std::size_t culprit) : value(culprit) {}
        std::size_t value;
    };

    Integrator();
    Integrator(const Integrator&) = delete;
    Integrator& operator=(const Integrator&) = delete;
    ~Integrator();

    void begin(Group& group);
    /// Takes one step, no further than `limit` or a table's next row, and returns where it ends. Throws
    /// Failure.
    double step(double limit);
    /// Valid within the last step; before the first, at the start.
    void sample(double position, Sample& sample);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace meristem::detail
