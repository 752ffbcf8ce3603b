#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/maths.h>
#include <meristem/rules/detail/diffusion/network.h>

#include <algorithm>
#include <array>
#include <numbers>

namespace meristem::detail {
namespace {

using Complex = std::complex<double>;

struct ContourPoint {
    Complex place;
    Complex weight;
};

// The exponential as a sum of resolvents, by the trapezoidal rule on Talbot's contour with the constants of
// Trefethen, Weideman and Schmelzer (2006). With 24 points it is good to about 1e-14 on the whole negative
// axis, and by symmetry half of them suffice.
std::array<ContourPoint, 12> make_contour() {
    std::array<ContourPoint, 12> contour{};
    constexpr double points = 24;
    double at_zero = 0;
    for (std::size_t k = 0; k < contour.size(); ++k) {
        const double angle = (2 * static_cast<double>(k) + 1) * std::numbers::pi / points;
        const double cotangent = 1 / maths::tan(0.6407 * angle);
        const Complex place = points * Complex(0.5017 * angle * cotangent - 0.6122, 0.2645 * angle);
        const Complex slope(0.5017 * (cotangent - 0.6407 * angle * (1 + cotangent * cotangent)), 0.2645);
        const Complex turn(maths::cos(place.imag()), maths::sin(place.imag()));
        contour[k] = {place, turn * maths::exp(place.real()) * slope * Complex(0, -2)};
        // The real part of weight / place, spelt out because compilers divide complex numbers in different
        // ways.
        at_zero += (contour[k].weight * std::conj(place)).real() /
                   (place.real() * place.real() + place.imag() * place.imag());
    }
    for (ContourPoint& point : contour) point.weight /= at_zero;
    return contour;
}

double inverse(double value) {
    return 1 / value;
}

Complex inverse(const Complex& value) {
    return std::conj(value) * (1 / (value.real() * value.real() + value.imag() * value.imag()));
}

}  // namespace

// Solves (shift * volume + time * losses) x = volume * (u + time * source / shift) by eliminating from the
// tips. A pivot is kept without its flow to the parent, so that no step subtracts: conductances that differ
// by many orders of magnitude then lose no accuracy.
template <class Number, class Finish>
void Network::solve(Number shift, double time, std::span<const double> sources, std::span<const double> u,
                    std::vector<Row<Number>>& rows, Finish finish) const {
    const Number per_shift = inverse(shift);
    rows.assign(nodes.size(), {});
    for (std::size_t i = nodes.size(); i-- > 0;) {
        const Node& node = nodes[i];
        const double up = time * node.up;
        const double down = time * node.down;
        const Number pivot = rows[i].pivot + node.volume * (shift + time * node.decay);
        const Number right = rows[i].right + node.volume * (u[i] + time * sources[i] * per_shift);
        const Number scale = node.fixed ? Number{} : inverse(pivot + up);
        // From here on, x = right + pivot * x[parent].
        const Row<Number> solved{down * scale, node.fixed ? u[i] * per_shift : right * scale};
        Row<Number>& parent = rows[index_of(node.parent)];
        parent.pivot += node.fixed ? Number{down} : solved.pivot * pivot;
        parent.right += up * solved.right;
        rows[i] = solved;
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        rows[i].right += rows[i].pivot * rows[index_of(nodes[i].parent)].right;
        finish(i, rows[i].right);
    }
}

void Network::step_exactly(double time, std::span<const double> sources, std::span<double> u) {
    static const std::array contour = make_contour();
    result_.assign(nodes.size(), 0.0);
    for (const ContourPoint& point : contour) {
        solve(point.place, time, sources, u, complex_rows_, [&](std::size_t i, const Complex& x) {
            result_[i] += point.weight.real() * x.real() - point.weight.imag() * x.imag();
        });
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) u[i] = nodes[i].fixed ? u[i] : result_[i];
}

void Network::step_implicitly(double time, std::span<const double> sources, std::span<double> u) {
    solve(1.0, time, sources, u, real_rows_, [&](std::size_t i, double x) { u[i] = x; });
}

void Network::step_explicitly(double time, std::span<const double> sources, std::span<double> u) {
    result_.assign(nodes.size(), 0.0);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        const std::size_t parent = index_of(nodes[i].parent);
        const double flow = nodes[i].down * u[parent] - nodes[i].up * u[i];
        result_[i] += flow;
        result_[parent] -= flow;
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (!nodes[i].fixed)
            u[i] += time * (sources[i] - nodes[i].decay * u[i] + result_[i] / nodes[i].volume);
    }
}

long double Network::amount(std::span<const double> u) const {
    long double sum = 0;
    for (std::size_t i = 0; i < nodes.size(); ++i) sum += static_cast<long double>(nodes[i].volume) * u[i];
    return sum;
}

}  // namespace meristem::detail
