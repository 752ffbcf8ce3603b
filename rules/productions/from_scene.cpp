#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/detail/base/typeset_signs.h>
#include <meristem/framework/detail/engine/rule_draft.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/rules/productions/detail/cpfg/as_scene.h>
#include <meristem/rules/productions/detail/cpfg/model_file.h>
#include <meristem/rules/productions/detail/derivation.h>
#include <meristem/rules/productions/detail/layout.h>
#include <meristem/rules/productions/detail/module_limb.h>
#include <meristem/rules/productions/detail/paper_model.h>
#include <meristem/rules/productions/from_scene.h>

#include <fmt/format.h>

namespace meristem::detail::productions {
namespace {

struct ModelKey {
    const char* name;
    const char* meaning;
    bool is_for_files = false;
};

constexpr auto model_keys = std::to_array<ModelKey>({
    {"modules", "Names of modules that have several letters"},
    {"axiom", "The first word"},
    {"productions", "One a line, as LEFT < PREDECESSOR > RIGHT : CONDITION -> SUCCESSOR : WEIGHT"},
    {"tables", "Further productions, each set with a condition for when it holds"},
    {"decomposition", "Productions that are applied to each step's results"},
    {"homomorphism", "Productions that change only what is drawn"},
    {"depth", "How often those two apply to their own results"},
    {"ignore", "Modules that contexts pass over"},
    {"consider", "The only modules that contexts see"},
    {"functions", "Expressions with names and arguments"},
    {"angle", "Of a turn without a parameter"},
    {"step", "The length of a line without a parameter"},
    {"width", "Of lines, at first"},
    {"width_step", "What # adds and ! takes"},
    {"colours", "The list that ; and , pick from"},
    {"tropism", "A direction that lines bend towards, and their elasticity"},
    {"surfaces", "Bézier patches for ~, each as 16 points"},
    {"file", "A model in cpfg's language", true},
    {"view", "Its view file, if not the one of the same name", true},
    {"colour_map", "Its .map or .mat, if not the one of the same name", true},
    {"define", "Values for its macros", true},
});

std::shared_ptr<Grammar> read_file(const RuleSource& source) {
    const Node& node = source.node;
    cpfg::Request request{*source.parameters.files,
                          source.parameters.files->fetch(*node.find("file"), SceneStore::Use::model),
                          node.find("view"), node.find("colour_map")};
    for (const Entry& entry : node.section("define", "macros and their values"))
        request.overrides[entry.name()] = {number(*entry.value, source.parameters), entry.key->where};
    return cpfg::read_model(request).grammar;
}

class ProductionsFromScene final : public CompiledRule {
public:
    static void describe(RuleType<ProductionsFromScene>& type) {
        for (const ModelKey& key : model_keys) type.key(key.name, key.meaning);
        type.key("kinds", "The kind of limb for each module that is to have one of its own");
    }

    static void lay_out_species(const RuleSettings& settings, SpeciesModel& species) {
        const RuleSource& source = settings.source();
        if (settings.has("for"))
            settings.reject("for", "productions name their own modules, so they take no 'for'");
        for (const ModelKey& key : model_keys) {
            if (settings.has(key.name) && key.is_for_files != settings.has("file"))
                settings.reject(
                    key.name,
                    fmt::format(
                        fmt::runtime(key.is_for_files ? "'{}' needs a 'file'"
                                                      : "'{}' cannot go with a 'file', which has its own"),
                        key.name));
        }
        OwnKinds own;
        for (const Entry& entry : source.node.section("kinds", "modules and their kinds"))
            own[std::string(plain_module(entry.name()))] = {
                species.kinds.kind(entry.value->text("the name of a kind"), entry.value->where),
                entry.key->where};
        const auto grammar = settings.has("file") ? read_file(source) : read_paper_model(source);
        grammar->rule_where = source.node.where;
        lay_out(grammar, own, species);
    }

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const override {
        return derivation_rule(*grammar_of(builder.draft().model));
    }
};

}  // namespace

void add_to(Registry& registry) {
    registry.add_kind<ModuleLimb>(ModuleLimb::kind_name);
    registry.add_rule<ProductionsFromScene>("productions");
    for (const char* name : {ModuleLimb::kind_name, "productions"}) registry.give_way(name);
    // The second only so that its reader can say what it is.
    for (const char* extension : {".l", ".lpy"}) registry.add_format(extension, cpfg::as_scene);
}

}  // namespace meristem::detail::productions
