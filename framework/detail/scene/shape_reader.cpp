#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/shape_reader.h>
#include <meristem/framework/detail/store/tree.h>

namespace meristem::detail {
namespace {

// A comparison's two sides tell how far away its boundary is, so `y > 2` can be slid along like any surface.
Term signed_distance(Terms& terms, Term condition, int depth = 0) {
    constexpr int deepest = 200;
    const TermNode node = terms[condition];
    const auto part = [&](std::size_t i) { return signed_distance(terms, node.arguments[i], depth + 1); };
    if (node.op == Op::less || node.op == Op::less_equal)
        return terms.apply(Op::subtract, node.arguments[0], node.arguments[1]);
    if (depth < deepest && node.op == Op::logical_not) return terms.apply(Op::negate, part(0));
    if (depth < deepest && (node.op == Op::logical_and || node.op == Op::logical_or)) {
        const Term first = part(0);
        return terms.apply(node.op == Op::logical_and ? Op::max : Op::min, first, part(1));
    }
    return terms.apply(Op::select, condition, terms.constant(-1), terms.constant(1));
}

Shape read_expression(const Node& node, const ParameterLookup& parameters) {
    Terms terms;
    const auto axis = [&](std::uint16_t number) { return terms.live({.attribute = AttributeId{number}}); };
    const Term inside = Scope(terms, parameters)
                            .with_name("x", axis(0))
                            .with_name("y", axis(1))
                            .with_name("z", axis(2))
                            .compile(node);
    if (terms[inside].is_volatile) node.fail("a shape cannot be random");
    const Term distance = signed_distance(terms, inside);
    return Shape([program = Program(terms, distance)](const Vec3& point) {
        thread_local Registers registers;
        const std::array<LiveValues, 3> live{{{AttributeId{0}, {&point.x, 1}},
                                              {AttributeId{1}, {&point.y, 1}},
                                              {AttributeId{2}, {&point.z, 1}}}};
        const double value = program.evaluate({}, {.slots = std::span(&ground, 1), .live = live}, registers);
        return std::isnan(value) ? 1.0 : value;
    });
}

Shape read_solid(const std::string& type, const Node& node, const ParameterLookup& parameters) {
    const std::string owner = "a " + type;
    const auto size = [&](const char* key) { return number(node.require(key, owner), parameters); };
    const auto triple = [&](const Node& value) { return point(value, parameters); };
    const Vec3 at = node.find("at") != nullptr ? triple(*node.find("at")) : Vec3{};
    if (type == "box") {
        check_keys(node, Syntax::box);
        const Node& sides = node.require("size", owner);
        return Shape::box(at, sides.type == Node::Type::list ? triple(sides) : Vec3{1, 1, 1} * size("size"));
    }
    if (type == "sphere") {
        check_keys(node, Syntax::sphere);
        return Shape::sphere(at, size("radius"));
    }
    if (type == "ellipsoid") {
        check_keys(node, Syntax::ellipsoid);
        return Shape::ellipsoid(at, triple(node.require("radii", owner)));
    }
    if (type == "spiral") {
        check_keys(node, Syntax::spiral);
        return Shape::spiral({at, size("height"), size("radius"),
                              size(node.find("top_radius") != nullptr ? "top_radius" : "radius"),
                              size("turns"), size("thickness")});
    }
    check_keys(node, type == "cone" ? Syntax::cone : Syntax::cylinder);
    return (type == "cone" ? Shape::cone : Shape::cylinder)(at, size("radius"), size("height"));
}

}  // namespace

Shape read_shape(const Node& node, const ParameterLookup& parameters,
                 const std::function<Shape(const Node&)>& named) {
    if (node.type == Node::Type::scalar) return named(node);
    check_keys(node, Syntax::shape);
    if (node.map.size() != 1) node.fail("a shape has one key, such as 'box'; combine several with 'union'");
    const std::string& type = node.map[0].name();
    const Node& value = *node.map[0].value;
    if (type == "where") return read_expression(value, parameters);
    if (type != "union" && type != "intersection" && type != "difference") {
        return at_place(value.where, [&] { return read_solid(type, value, parameters); });
    }
    constexpr std::size_t most_operands = 100;
    if (value.list.size() < 2 || value.list.size() > most_operands)
        value.fail("expected a list of 2 to 100 shapes");
    const auto combine = type == "union"
                             ? &Shape::united_with
                             : (type == "difference" ? &Shape::without : &Shape::intersected_with);
    Shape shape = read_shape(*value.list[0], parameters, named);
    for (const NodePtr& other : std::span(value.list).subspan(1))
        shape = (shape.*combine)(read_shape(*other, parameters, named));
    return shape;
}

}  // namespace meristem::detail
