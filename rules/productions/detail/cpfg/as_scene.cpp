#include <meristem/framework/detail/expression/scope.h>
#include <meristem/rules/productions/detail/cpfg/as_scene.h>
#include <meristem/rules/productions/detail/cpfg/model_file.h>

#include <fmt/format.h>

#include <filesystem>

namespace meristem::detail::productions::cpfg {
namespace {

using Entries = std::vector<std::pair<std::string, NodePtr>>;

struct NodeMaker {
    Location where;

    [[nodiscard]] NodePtr text(std::string value) const {
        return std::make_shared<const Node>(Node::of_text(std::move(value), where));
    }
    [[nodiscard]] NodePtr map(const Entries& entries) const {
        Node node{.type = Node::Type::map, .where = where};
        for (const auto& [key, value] : entries) node.map.push_back({text(key), value});
        return std::make_shared<const Node>(std::move(node));
    }
    [[nodiscard]] NodePtr list_of(const NodePtr& item) const {
        return std::make_shared<const Node>(Node{.type = Node::Type::list, .where = where, .list = {item}});
    }
};

}  // namespace

NodePtr as_scene(const StoredFile& file, SceneStore& files, const SceneOptions& options) {
    Request request{files, file};
    if (&file == &files.main) {
        for (const auto& [name, text] : options.set) {
            const Location where{fmt::format("--set {}={}", name, text)};
            request.overrides[name] = {number(Node::of_text(text, where), SpeciesParameters()), where};
        }
    }
    Model model = read_model(request);
    for (const auto& [name, given] : request.overrides) {
        if (std::ranges::count(model.constants, name, &Constant::name) == 0)
            model.constants.push_back({name, fmt::format("{}", given.first), ""});
    }

    const NodeMaker make{{file.name}};
    Entries parameters;
    Entries macros;
    for (const Constant& constant : model.constants) {
        // A scene's expressions cannot spell this name.
        if (constant.name == "kind") continue;
        parameters.emplace_back(constant.name, make.map({{"default", make.text(constant.value)},
                                                         {"doc", make.text(constant.comment)}}));
        macros.emplace_back(constant.name, make.text("params." + constant.name));
    }
    const std::filesystem::path path(file.name);
    const NodePtr rule = make.map({{"name", make.text("productions")},
                                   {"type", make.text("productions")},
                                   {"file", make.text(path.filename().string())},
                                   {"define", make.map(macros)}});
    const std::string name = path.stem().string();
    Entries scene{{"ticks", make.text(std::to_string(model.grammar->last_step))},
                  {"params", make.map(parameters)},
                  {"species", make.map({{name, make.map({{"rules", make.list_of(rule)}})}})},
                  {"plants", make.map({{"species", make.text(name)}})}};
    if (model.seed) scene.emplace_back("seed", make.text(fmt::format("{:.0f}", *model.seed)));
    return make.map(scene);
}

}  // namespace meristem::detail::productions::cpfg
