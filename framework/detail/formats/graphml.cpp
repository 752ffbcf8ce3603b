#include <meristem/framework/detail/formats/limb_columns.h>
#include <meristem/framework/exports.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/graphml.hpp>
#include <boost/io/ios_state.hpp>
#include <fmt/format.h>

namespace meristem {
namespace detail {
namespace {

/// All plants in one graph, with no gaps among its vertices.
using WorldGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, const Limb*>;

// XML cannot hold these at all, not even as entities.
std::string fit_for_xml(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char letter) { return letter < ' ' && letter != '\t' && letter != '\n'; }, '?');
    for (const char* unfit : {"\xef\xbf\xbe", "\xef\xbf\xbf"}) {
        for (std::size_t at = 0; (at = text.find(unfit, at)) != std::string::npos;) text.replace(at, 3, "?");
    }
    return text;
}

// Boost's own adaptor would round numbers to six digits.
template <class Key, class Value>
class ExactProperty final : public boost::dynamic_property_map {
public:
    explicit ExactProperty(std::function<Value(Key)> read) : read_(std::move(read)) {}

    boost::any get(const boost::any& key) override { return read_(boost::any_cast<Key>(key)); }
    std::string get_string(const boost::any& key) override {
        const Value value = read_(boost::any_cast<Key>(key));
        if constexpr (std::is_same_v<Value, double>) {
            if (std::isnan(value)) return "NaN";
        }
        return fit_for_xml(fmt::format("{}", value));
    }
    void put(const boost::any& /*key*/, const boost::any& /*value*/) override {
        throw boost::dynamic_const_put_error();
    }
    [[nodiscard]] const std::type_info& key() const override { return typeid(Key); }
    [[nodiscard]] const std::type_info& value() const override { return typeid(Value); }

private:
    std::function<Value(Key)> read_;
};

template <class Key, class Read>
void add_property(boost::dynamic_properties& properties, const std::string& name, const Read& read) {
    properties.insert(name, boost::shared_ptr<boost::dynamic_property_map>(
                                new ExactProperty<Key, std::invoke_result_t<Read, Key>>(read)));
}

WorldGraph graph_of_all(const World& world) {
    WorldGraph graph;
    for (const Plant* plant : world.plants()) {
        if (plant->size() == 0) continue;
        IdVector<Slot, std::size_t> vertices(PlantState::of(*plant).tree().slot_count());
        const LimbList limbs = plant->limbs();
        for (const Limb& limb : limbs) vertices[limb.id().slot] = boost::add_vertex(&limb, graph);
        for (const Limb& limb : limbs) {
            for (const Limb& child : limb.children())
                boost::add_edge(vertices[limb.id().slot], vertices[child.id().slot], graph);
        }
    }
    return graph;
}

}  // namespace
}  // namespace detail

void write_graphml(const World& world, const Provenance& provenance, std::ostream& out) {
    using namespace detail;
    const WorldGraph graph = graph_of_all(world);
    boost::dynamic_properties properties;
    add_property<WorldGraph*>(properties, "provenance",
                              [&](WorldGraph* /*graph*/) { return provenance.json(); });
    add_property<WorldGraph::edge_descriptor>(properties, "lateral", [&](WorldGraph::edge_descriptor edge) {
        return graph[boost::target(edge, graph)]->is_lateral();
    });
    const auto of_limb = [&](const std::string& name, const auto& read) {
        add_property<std::size_t>(properties, name, [&graph, read](std::size_t vertex) {
            return std::invoke(read, *graph[vertex]);
        });
    };
    of_limb("plant", [](const Limb& limb) { return index_of(limb.id().plant); });
    of_limb("id", [](const Limb& limb) { return index_of(limb.id().serial); });
    of_limb("kind", &Limb::kind);
    of_limb("level", &Limb::level);
    of_limb("order", &Limb::order);
    of_limb("age", &Limb::age);
    for (const auto& [name, axis] : {std::pair{"x", &Vec3::x}, {"y", &Vec3::y}, {"z", &Vec3::z}})
        of_limb(name, [member = axis](const Limb& limb) { return limb.tip().*member; });
    std::set<std::string> attributes = other_attributes(WorldState::of(world));
    of_limb(attributes.contains("species") ? "plant.species" : "species",
            [](const Limb& limb) { return limb.plant().species(); });
    attributes.insert({"length", "radius"});
    for (const std::string& name : attributes) {
        // NetworkX passes a node's data as keyword arguments, beside these.
        const bool is_taken = name == "self" || name == "node_for_adding";
        of_limb(is_taken ? prefixed_attribute(name, attributes) : name, [name](const Limb& limb) {
            return limb.has(name) ? limb.get(name) : std::numeric_limits<double>::quiet_NaN();
        });
    }
    // Boost streams the nodes' numbers, whose digits a locale would group.
    const boost::io::ios_locale_saver plain_numbers(out, std::locale::classic());
    boost::write_graphml(out, graph, properties, true);
}

}  // namespace meristem
