#pragma once

#include <meristem/rules/productions/detail/living_word.h>

namespace meristem::detail::productions {

/// What a limb hands on; the ground hands on the first pen.
[[nodiscard]] Pen pen_after(const LivingWord& word, Slot slot);
/// That of a limb's tip, with its place counted from the plant's foot.
[[nodiscard]] Pose pose_after(const PlantState& plant, Slot slot);

/// What a turtle draws on.
struct DrawTarget {
    Sketch* sketch = nullptr;  ///< Null while it only gathers the vertices of polygons.
    /// For an L-system that leaves these to the limb.
    double radius = 0.0;
    Colour colour{};
    std::vector<std::vector<Vec3>> polygons{};
};

/// Obeys the modules of one limb. It works in the frame of the tip that bears the limb, so that what does not
/// depend on its place in the world comes out the same anywhere.
class Turtle {
public:
    /// `frame` is that tip's pose.
    Turtle(const Grammar& grammar, const Pen& first_pen, const Pose& frame, DrawTarget* target = nullptr)
        : pen(first_pen), grammar_(grammar), style_(grammar.style), frame_(frame), target_(target) {}

    void obey(Symbol symbol, std::span<const double> values);
    void obey(const Word& word) {
        for (std::size_t i = 0; i < word.size(); ++i) obey(word.symbol(i), word.values(i));
    }
    /// Those that give its orientation, exactly as written if it has turned only once.
    [[nodiscard]] Angles angles() const { return turns_ <= 1 ? only_turn_ : pose.orientation.angles(); }

    Pose pose{};
    Pen pen;
    double length = 0.0;  ///< Of the lines outside its own brackets.
    /// Of the last of those, if the L-system sets it.
    std::optional<double> radius;
    std::optional<Colour> colour;
    std::optional<Vec3> answer;  ///< To a query.

private:
    void obey(Command command, std::string_view name, std::span<const double> values);
    void turn(const Angles& angles);
    void face(const Rotation& in_world);
    void bend_to(const Vec3& heading);
    void steer(Command command, std::span<const double> values);
    void set_pen(Command command, std::span<const double> values);
    void set_elasticity(Command command, std::span<const double> values);
    void follow_pulls();
    void follow_torques();
    void sag();
    void step(Command command, double distance);
    void draw_line(double distance);
    void mark(Command command, std::span<const double> values);
    void add_vertex();
    void place_surface(std::string_view name, std::span<const double> values);
    void ask(Command command);
    void set_turned(const Rotation& turned);
    [[nodiscard]] Rotation turned() const;
    [[nodiscard]] Rotation in_world() const { return frame_.orientation * pose.orientation; }
    [[nodiscard]] Colour paint() const;

    const Grammar& grammar_;
    const DrawingStyle& style_;
    Pose frame_;
    DrawTarget* target_;
    std::vector<std::pair<Pose, Pen>> saved_;
    int turns_ = 0;
    Angles only_turn_;
};

}  // namespace meristem::detail::productions
