// The four workloads as a string L-system: in every step the whole word is rewritten, and a turtle rebuilds
// all the geometry from it. It is as quick as we could make that: productions are compiled, modules are flat,
// rotations are looked up, and a warm step allocates nothing.

#include <Eigen/Geometry>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numbers>
#include <string_view>
#include <vector>

namespace {

enum class Symbol : std::uint8_t { forward, apex, cell, rotate, push, pop, move_to };

struct Module {
    Symbol symbol = Symbol::forward;
    std::uint8_t rotation = 0;  ///< Its place in the turtle's table.
    std::int16_t level = 0;
    std::int32_t age = 0;
    double size = 0.0;  ///< A length, or a cell's concentration.
    double radius = 0.0;
};

using Word = std::vector<Module>;

constexpr Module push{Symbol::push};
constexpr Module pop{Symbol::pop};

class Turtle {
public:
    Module rotation(double roll, double turn, double twist) {
        const auto about = [](const Eigen::Vector3d& axis, double degrees) {
            return Eigen::Quaterniond(Eigen::AngleAxisd(degrees * std::numbers::pi / 180, axis));
        };
        rotations_.push_back(about(Eigen::Vector3d::UnitY(), -roll) * about(Eigen::Vector3d::UnitZ(), turn) *
                             about(Eigen::Vector3d::UnitY(), -twist));
        return {Symbol::rotate, static_cast<std::uint8_t>(rotations_.size() - 1)};
    }

    void interpret(const Word& word) {
        State state;
        segments_.clear();
        for (const Module& module : word) {
            switch (module.symbol) {
                case Symbol::forward:
                    state.place += state.frame * Eigen::Vector3d(0, module.size, 0);
                    [[fallthrough]];
                case Symbol::apex: segments_.push_back({state, module.radius}); break;
                case Symbol::rotate: state.frame *= rotations_[module.rotation]; break;
                case Symbol::push: stack_.push_back(state); break;
                case Symbol::pop:
                    state = stack_.back();
                    stack_.pop_back();
                    break;
                case Symbol::move_to: state.place = {module.size, 0, module.radius}; break;
                case Symbol::cell: break;
            }
        }
    }

    [[nodiscard]] std::size_t segment_count() const { return segments_.size(); }

private:
    struct State {
        Eigen::Quaterniond frame = Eigen::Quaterniond::Identity();
        Eigen::Vector3d place = Eigen::Vector3d::Zero();
    };
    struct Segment {
        State end;
        double radius = 0.0;
    };

    std::vector<Eigen::Quaterniond> rotations_;
    std::vector<State> stack_;
    std::vector<Segment> segments_;
};

// Exits at once: freeing the memory is no part of the work being timed.
template <class Produce>
[[noreturn]] void derive(Word word, int steps, Turtle* turtle, Produce produce) {
    Word next;
    for (int step = 1; step <= steps; ++step) {
        next.clear();
        for (std::size_t i = 0; i < word.size(); ++i) produce(word, i, step, next);
        word.swap(next);
        if (turtle != nullptr) turtle->interpret(word);
    }
    double sum = 0;
    for (const Module& module : word)
        sum += module.symbol == Symbol::forward || module.symbol == Symbol::cell ? module.size : 0;
    std::printf("%zu %.6f\n", turtle != nullptr ? turtle->segment_count() : word.size(), sum);
    std::fflush(stdout);
    std::_Exit(0);
}

void unfold(Turtle& turtle) {
    const std::array turns{turtle.rotation(0, 30, 137), turtle.rotation(0, -30, 137)};
    derive({{.symbol = Symbol::apex, .size = 100, .radius = 15}}, 18, &turtle,
           [&](const Word& word, std::size_t i, int /*step*/, Word& next) {
               const Module& old = word[i];
               if (old.symbol != Symbol::apex) return next.push_back(old);
               const Module apex{
                   .symbol = Symbol::apex, .size = 0.8 * old.size, .radius = 0.707 * old.radius};
               next.insert(
                   next.end(),
                   {{.size = old.size, .radius = old.radius}, push, turns[0], apex, pop, turns[1], apex});
           });
}

void orchard(Turtle& turtle) {
    const std::array turns{turtle.rotation(90, 20, 0), turtle.rotation(90, -20, 0)};
    const auto branch = [](int level) {
        return Module{.level = static_cast<std::int16_t>(level), .size = 0.5, .radius = 0.05};
    };
    Word axiom;
    for (int tree = 0; tree < 1000; ++tree) {
        const std::div_t place = std::div(tree, 32);
        axiom.insert(axiom.end(),
                     {push,
                      {.symbol = Symbol::move_to, .size = 10.0 * place.rem, .radius = 10.0 * place.quot},
                      branch(1),
                      pop});
    }
    derive(axiom, 200, &turtle, [&](const Word& word, std::size_t i, int /*step*/, Word& next) {
        Module& grown = next.emplace_back(word[i]);
        if (grown.symbol != Symbol::forward) return;
        if (grown.size < 1) grown.size *= 1.1;
        if (grown.radius <= 0.25 - 0.05 * grown.level) grown.radius *= 1.05;
        if (++grown.age != 6 || grown.level >= 10) return;
        const Module child = branch(grown.level + 1);
        next.insert(next.end(), {push, turns[0], child, pop, turns[1], child});
    });
}

void tips(Turtle& turtle) {
    const std::array turns{turtle.rotation(0, 20, 0), turtle.rotation(0, -20, 0)};
    constexpr Module apex{Symbol::apex};
    derive({apex}, 1010, &turtle, [&](const Word& word, std::size_t i, int step, Word& next) {
        if (word[i].symbol != Symbol::apex) return next.push_back(word[i]);
        next.push_back({.size = 1});
        if (step <= 10) next.insert(next.end(), {push, turns[0], apex, pop, turns[1]});
        next.push_back(apex);
    });
}

// Nothing moves, so it needs no turtle.
void diffuse() {
    Word axiom;
    for (int i = 0; i < 100'000; ++i) axiom.push_back({.symbol = Symbol::cell, .size = 1.0 + i % 100});
    derive(axiom, 1000, nullptr, [](const Word& word, std::size_t i, int /*step*/, Word& next) {
        Module& cell = next.emplace_back(word[i]);
        const bool has_context = i > 0 && i + 1 < word.size() && word[i - 1].symbol == Symbol::cell &&
                                 word[i + 1].symbol == Symbol::cell;
        const double u = cell.size;
        if (cell.symbol == Symbol::cell && has_context)
            cell.size = u + 0.2 * (word[i - 1].size - 2 * u + word[i + 1].size) - 0.001 * u;
    });
}

}  // namespace

int main(int argc, char** argv) {
    const std::string_view workload = argc == 2 ? argv[1] : "";
    Turtle turtle;
    if (workload == "unfold") unfold(turtle);
    if (workload == "orchard") orchard(turtle);
    if (workload == "tips") tips(turtle);
    if (workload == "diffuse") diffuse();
    std::fputs("usage: string_l_system unfold|orchard|tips|diffuse\n", stderr);
    return 2;
}
