#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/detail/scene/ignored_parameters.h>
#include <meristem/framework/detail/scene/unread_parameters.h>
#include <meristem/framework/warning.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace meristem::detail {
namespace {

bool is_included_by(const SourceFile& file, const SourceFile& outer) {
    return file.includer != nullptr && (file.includer == &outer || is_included_by(*file.includer, outer));
}

class IgnoredParameters {
public:
    IgnoredParameters(const SceneContents& scene, const Sources& sources, const Parameters& parameters,
                      const SpeciesLibrary& library)
        : scene_(scene), sources_(sources), parameters_(parameters), library_(library) {
        for (const SpeciesModel* species : scene.planted_species()) planted_.insert(species->name);
        for (const std::string& species : planted_) {
            for (const Node* values : library.text_of(species).params) {
                for (const Entry& entry : values->map) own_values_[entry.name()][species] = entry.value.get();
            }
        }
    }

    // A species in the same file overrides a value on purpose, unless that leaves a preset with no effect.
    void check_overridden(const Entry& given, const SourceFile& file, bool is_preset) const {
        const std::string& name = given.name();
        const SetOptions& options = scene_.options.set;
        const auto own = own_values_.find(name);
        if (own == own_values_.end() || options.contains(name)) return;
        const bool is_lost = is_preset && own->second.size() == planted_.size();
        std::vector<std::string> keepers;
        for (const auto& [species, value] : own->second) {
            if (options.contains(fmt::format("{}.{}", species, name))) continue;
            if (!is_lost && !is_included_by(sources_.file_of(value->where), file)) continue;
            const std::optional<double> kept = library_.parameters_of(species).find(name, value->where);
            if (kept != parameters_.find(name, given.key->where))
                keepers.push_back(fmt::format("'{}' keeps its own, {}", species, value->scalar));
        }
        if (keepers.empty()) return;
        given.key->warn(
            fmt::format("this value of {0} is ignored: species {1}; move it to the 'params' of the "
                        "entry of plants, or of a species that extends that one, or use --set {0}=VALUE",
                        name, fmt::join(keepers, ", and ")));
    }

    // A rule class can read a parameter without a scene's mentioning it, so only a likely slip is a warning.
    void check_unread(const Entry& own) const {
        std::vector<std::string> included;
        for (const SourceFile& file : sources_.files()) {
            if (&file == &sources_.main()) continue;
            for (const Entry& entry : file.root->section("params", "")) included.push_back(entry.name());
        }
        const std::string cause =
            fmt::format("nothing that this scene plants reads parameter '{}'", own.name());
        const std::optional<std::string> meant = near_name(own.name(), included);
        if (!meant) return note(own.key->where, cause);
        own.key->warn(cause + (meant == own.name() ? "; remove it, or plant a species that does"
                                                   : fmt::format("; did you mean '{}'?", *meant)));
    }

    void check_option(const SetTarget& target, const Location& where) const {
        if (planted_.empty()) return;
        if (!planted_.contains(target.species)) {
            return warn(where, fmt::format("species '{}' is not planted, and this does not reach those that "
                                           "extend it; name one of: {}",
                                           target.species, fmt::join(planted_, ", ")));
        }
        const SpeciesText& text = library_.text_of(target.species);
        const std::string& name = target.parameter;
        const auto own = own_values_.find(name);
        if (own != own_values_.end() && own->second.contains(target.species)) return;
        if (!is_read_only_by_scene(name, text, sources_) ||
            library_.parameters_of(target.species).find(name, text.name->where) ==
                parameters_.find(name, text.name->where))
            return;
        warn(where,
             fmt::format("species '{0}' does not read {1}; to set it for the scene, use --set {1}=VALUE",
                         target.species, name));
    }

private:
    const SceneContents& scene_;
    const Sources& sources_;
    const Parameters& parameters_;
    const SpeciesLibrary& library_;
    std::set<std::string> planted_;
    /// By parameter, and then by planted species: the value under its `params`, or those of the nearest
    /// species that it extends.
    std::map<std::string, std::map<std::string, const Node*>> own_values_;
};

}  // namespace

void warn_of_ignored_parameters(const SceneContents& scene, const Sources& sources,
                                const Parameters& parameters, const SpeciesLibrary& library) {
    const IgnoredParameters ignored(scene, sources, parameters, library);
    const SourceFile& main = sources.main();
    for (const SourceFile& file : sources.files()) {
        for (const Entry& entry : file.root->section("params", ""))
            ignored.check_overridden(entry, file, false);
    }
    if (const std::string& preset = scene.options.preset; !preset.empty()) {
        for (const Entry& entry : main.root->find("presets")->section(preset, ""))
            ignored.check_overridden(entry, main, true);
    }
    for (const Entry& own : main.root->section("params", "")) {
        if (scene.unread_parameters.contains(own.name())) ignored.check_unread(own);
    }
    for (const auto& [name, text] : scene.options.set) {
        const SetTarget target(name);
        if (!target.species.empty()) ignored.check_option(target, {fmt::format("--set {}={}", name, text)});
    }
}

}  // namespace meristem::detail
