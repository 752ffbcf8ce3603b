#include <meristem/framework/detail/systems/insects/insect_state.h>
#include <meristem/framework/insect.h>

#include <algorithm>

namespace meristem {
namespace {

void draw_spots(Sketch& sketch, int count, double size, const Vec3& middle) {
    constexpr int most_drawn = 20;
    const double radius = 0.085 * size;
    for (int spot = 0; spot < std::min(count, most_drawn); ++spot) {
        const double from_top = spot == 0 ? 0 : (spot % 2 == 0 ? 40 : 62);
        const Vec3 direction = Rotation::from({.roll = 137.5 * spot, .turn = from_top}).heading();
        const Vec3 place =
            middle + Vec3{direction.x * 0.36, direction.z * 0.42, direction.y * 0.36} * (0.88 * size);
        sketch.add({.form = Form::ovoid,
                    .base = place - Vec3{0, radius, 0},
                    .length = 2 * radius,
                    .radius = radius,
                    .colour = {0.05, 0.04, 0.04}});
    }
}

}  // namespace

Insect::Insect() : state_(std::make_unique<detail::InsectState>()) {
    state_->insect = this;
}

Insect::~Insect() = default;

InsectId Insect::id() const {
    return state_->id;
}

const std::string& Insect::species() const {
    return state_->model->settings.name;
}

double Insect::age() const {
    return state_->clock->since(state_->birth_tick);
}

bool Insect::is_alive() const {
    return state_->plant != nullptr;
}

const Limb& Insect::limb() const {
    return *state_->plant->limb(state_->slot);
}

double Insect::along() const {
    return state_->along;
}

bool Insect::is_climbing() const {
    return state_->climbing;
}

Vec3 Insect::position() const {
    return limb().base() + (limb().tip() - limb().base()) * along();
}

double Insect::get(std::string_view attribute) const {
    return state_->trait(state_->model->trait(attribute));
}

void Insect::set(std::string_view attribute, double value) {
    state_->trait(state_->model->trait(attribute)) = value;
}

// A body, a head, and three pairs of legs. One with spots is a beetle, round and black-headed.
void Insect::draw(Sketch& sketch) const {
    const InsectSettings& look = state_->model->settings;
    const double size = look.size;
    const double girth = (look.spots > 0 ? 0.36 : 0.26) * size;
    const Colour dark = mix(look.colour, {0.03, 0.03, 0.03}, look.spots > 0 ? 1.0 : 0.45);
    const Vec3 middle{0, -0.08 * size, 0.6 * girth};
    sketch.add({.form = Form::ovoid,
                .base = middle - Vec3{0, 0.42 * size, 0},
                .length = 0.84 * size,
                .radius = girth,
                .colour = look.colour});
    sketch.add({.form = Form::ovoid,
                .base = {0, 0.22 * size, 0.6 * girth},
                .length = 0.3 * size,
                .radius = 0.5 * girth,
                .colour = dark});
    for (const double turn : {-125.0, -90.0, -50.0, 50.0, 90.0, 125.0}) {
        sketch.add({Form::tube, middle, Rotation::from({.turn = turn, .pitch = 25}), 0.52 * size,
                    0.025 * size, 0.6, 0, dark});
    }
    draw_spots(sketch, look.spots, size, middle);
}

}  // namespace meristem
