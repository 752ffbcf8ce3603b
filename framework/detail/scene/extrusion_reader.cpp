#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/extrusion_reader.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/scene/scene_contents.h>

namespace meristem::detail {
namespace {

std::vector<Term> own_looks(Terms& terms) {
    return {terms.attribute(core::colour[0]), terms.attribute(core::colour[1]),
            terms.attribute(core::colour[2]), terms.constant(0), terms.constant(0)};
}

Program compile_looks(const Node& node, const std::string& colour_by, const Parameters& parameters,
                      const KindTable& kinds) {
    Terms terms;
    std::set<AttributeId> used;
    const Scope scope = Scope(terms, parameters).with_kinds(kinds).with_limb({}, used);
    std::vector<Term> outputs = own_looks(terms);
    if (const Node* colour = node.find(node.find("color") != nullptr ? "color" : "colour"))
        std::ranges::transform(scope.assign_colour(*colour, {}), outputs.begin(), &Assignment::value);
    if (!colour_by.empty())
        outputs[ExtrusionPlan::value] = scope.compile(Node::of_text("self." + colour_by, node.where));
    if (const Node* height = node.find("height")) outputs[ExtrusionPlan::height] = scope.compile(*height);
    return {terms, outputs};
}

void read_looks(const Node& node, const Parameters& parameters, const SceneContents& scene,
                ExtrusionPlan& plan) {
    Terms terms;
    plan.usual_looks = Program(terms, own_looks(terms));
    std::exception_ptr fault;
    for (const Species& species : scene.species) {
        try {
            const SpeciesModel& model = *SpeciesModel::of(species);
            plan.looks[&model] = compile_looks(node, plan.colour_by, parameters, model.kinds);
        } catch (const InvalidInput&) {
            fault = std::current_exception();
        }
    }
    if (fault && plan.looks.empty()) std::rethrow_exception(fault);
}

Program read_path(const Node& node, const Parameters& parameters) {
    const Node& path = *node.find("path");
    if (path.list.size() != 3) path.fail("expected three expressions of time, as [x, y, z]");
    if (const Node* speed = node.find("speed")) speed->fail("give either a speed or a path, not both");
    Terms terms;
    const Scope scope = Scope(terms, parameters).with_name("time", terms.live({}));
    std::vector<Term> outputs;
    outputs.reserve(path.list.size() + 1);
    for (const NodePtr& part : path.list) outputs.push_back(scope.compile(*part));
    outputs.push_back(node.find("scale") != nullptr ? scope.compile(*node.find("scale")) : terms.constant(1));
    return {terms, outputs};
}

}  // namespace

std::shared_ptr<const ExtrusionPlan> read_extrusion(const Node* setting, const Parameters& parameters,
                                                    const SceneContents& scene) {
    const bool has_keys = setting != nullptr && setting->type != Node::Type::scalar;
    if (!has_keys && (setting == nullptr || number(*setting, parameters) == 0) && !scene.options.extrude)
        return nullptr;
    const Node no_keys{.where = setting != nullptr ? setting->where : Location{scene.files.main.name}};
    const Node& node = has_keys ? *setting : no_keys;
    check_keys(node, Syntax::extrusion);

    auto plan = std::make_shared<ExtrusionPlan>();
    plan->where = node.where;
    plan->duration = static_cast<double>(std::max<Tick>(scene.last_tick, 1)) * scene.settings.dt;
    plan->colour_by = scene.options.colour_by.value_or(scene.colour_by);
    if (const Node* every = node.find("every"))
        plan->every = whole_number(*every, parameters, "every", 1, 1e15);
    if (const Node* speed = node.find("speed")) plan->speed = number(*speed, parameters);
    if (node.find("path") != nullptr) plan->path = read_path(node, parameters);
    if (const Node* scale = node.find("scale"); scale != nullptr && !plan->path)
        scale->fail("a scale needs a path");
    for (const char* spelling : {"centred", "centered"}) {
        if (const Node* centred = node.find(spelling)) plan->is_centred = number(*centred, parameters) != 0;
    }
    if (const Node* blend = node.find("blend")) plan->blends = number(*blend, parameters) != 0;
    const Node* plants = node.find("plants");
    plan->shows_plants = plants != nullptr
                             ? number(*plants, parameters) != 0
                             : !plan->path && !plan->is_centred && node.find("height") == nullptr;
    read_looks(node, parameters, scene, *plan);
    return plan;
}

}  // namespace meristem::detail
