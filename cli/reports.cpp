#include "reports.h"

#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/team/crew.h>
#include <meristem/framework/extrusion.h>
#include <meristem/framework/summary.h>
#include <meristem/rules/productions.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <sys/resource.h>

#include <algorithm>

namespace meristem::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string counted(std::size_t count, const char* noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string hash_text(const World& world) {
    return fmt::format("{:016x}", world.hash());
}

// This process's traffic is taken first, so that the report's own is left out.
Json describe_processes(const std::shared_ptr<Team>& team) {
    const detail::Crew crew(team);
    const std::size_t bytes = crew.sum(team->bytes_sent());
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return {{"count", crew.size()},
            {"bytes_exchanged", bytes},
            {"peak_memory", crew.each(static_cast<std::size_t>(usage.ru_maxrss) * 1024)}};
}

Json describe(const Scene& scene) {
    Json json{{"scene", scene.file()},
              {"title", scene.title()},
              {"seed", scene.settings().seed},
              {"dt", scene.settings().dt},
              {"params", Json::object()}};
    for (const Parameter& parameter : scene.parameters())
        json["params"][parameter.name] = parameter.choices.empty() && parameter.letters.empty()
                                             ? Json(parameter.value)
                                             : Json(parameter.text());
    return json;
}

Json run_json(const Scene& scene, const World& world) {
    Json json = describe(scene);
    json.update({{"tick", world.ticks()},
                 {"time", world.time()},
                 {"plants", living_plants(world)},
                 {"limbs", world.limb_count()},
                 {"hash", hash_text(world)},
                 {"kinds", Json::object()},
                 {"rules", Json::array()}});
    for (const auto& [name, totals] : totals_by_kind(world)) {
        json["kinds"][name] = {{"count", totals.count}, {"length", totals.length}};
    }
    for (const RuleTally& rule : world.rule_tallies()) {
        json["rules"].push_back(
            {{"name", rule.name},
             {"species", rule.species},
             {"fired", rule.fired},
             {"removed", {{"limbs", rule.removed.limbs}, {"length", rule.removed.length}}}});
    }
    json["insects"] = insects_by_species(world);
    json["measures"] = Json::object();
    for (const Measurement& measurement : scene.measure(world)) {
        json["measures"][measurement.label()] = measurement.value ? Json(*measurement.value) : Json();
    }
    if (const auto triangles = extruded_triangle_count(world))
        json["extrusion"] = {{"triangles", *triangles}};
    json["last_tick"] = {{"visited", world.last_tick().visited}, {"moved", world.last_tick().moved}};
    return json;
}

std::string run_text(const Scene& scene, const World& world) {
    std::string text =
        fmt::format("{}\ntick {}, time {}, seed {}: {}, {}, hash {}\n", scene.title(), world.ticks(),
                    world.time(), scene.settings().seed, counted(living_plants(world), "plant"),
                    counted(world.limb_count(), "limb"), hash_text(world));
    if (const auto triangles = extruded_triangle_count(world))
        text += fmt::format("extruded into {}\n", counted(*triangles, "triangle"));
    text += fmt::format("\n{:<24} {:>12} {:>16}\n", "kind", "count", "length");
    for (const auto& [name, totals] : totals_by_kind(world)) {
        text += fmt::format("{:<24} {:>12} {:>16.3f}\n", name, totals.count, totals.length);
    }
    const std::vector<RuleTally> rules = world.rule_tallies();
    const bool several_species =
        std::ranges::any_of(rules, [&](const RuleTally& rule) { return rule.species != rules[0].species; });
    if (!rules.empty()) text += fmt::format("\n{:<24} {:>12}\n", "rule", "fired");
    for (const RuleTally& rule : rules) {
        text += fmt::format(
            "{:<24} {:>12}{}\n", several_species ? rule.species + ": " + rule.name : rule.name,
            rule.fired == 0 ? "never fired" : std::to_string(rule.fired),
            rule.removed.length > 0 ? fmt::format("   removed {}, length {:.3f}",
                                                  counted(rule.removed.limbs, "limb"), rule.removed.length)
                                    : "");
    }
    const std::map<std::string, std::size_t> insects = insects_by_species(world);
    if (!insects.empty()) text += fmt::format("\n{:<24} {:>12}\n", "insect", "count");
    for (const auto& [name, count] : insects) text += fmt::format("{:<24} {:>12}\n", name, count);
    if (scene.has_measures()) text += fmt::format("\n{:<24} {:>12}\n", "measure", "value");
    for (const Measurement& measurement : scene.measure(world)) {
        text += fmt::format("{:<24} {:>12}\n", measurement.label(),
                            measurement.value ? fmt::format("{:.6g}", *measurement.value) : "none");
    }
    return text;
}

}  // namespace

std::string run_report(const Scene& scene, const World& world, const std::optional<FrameCost>& frame,
                       bool as_json) {
    if (!as_json) return run_text(scene, world);
    const Json processes =
        detail::Crew(world.settings().team).is_divided() ? describe_processes(world.settings().team) : Json();
    Json json = run_json(scene, world);
    if (!processes.is_null()) json["processes"] = processes;
    if (frame)
        json["frame"] = {{"milliseconds", frame->milliseconds},
                         {"transforms_written", frame->transforms_written},
                         {"update_milliseconds", frame->update_milliseconds},
                         {"plants_as_geometry", frame->plants.as_geometry},
                         {"plants_as_impostors", frame->plants.as_impostors},
                         {"plants_culled", frame->plants.culled},
                         {"impostors_painted", frame->plants.impostors_painted}};
    return dump(json);
}

std::string notes_on(const Scene& scene, const SceneOptions& options) {
    const detail::SceneContents& contents = detail::SceneContents::of(scene);
    std::string notes;
    for (const std::string& file : contents.files.guessed())
        notes += file + ": note: this is not UTF-8, so it is read as Windows-1252\n";
    for (const std::string& name : contents.unread_parameters) {
        if (options.set.contains(name))
            notes += fmt::format("--set {}: note: nothing that this scene plants reads it\n", name);
    }
    if (options.ticks || options.until) return notes;
    const detail::SceneEvents events = contents.all_events();
    const auto late = std::ranges::upper_bound(events, contents.last_tick, {}, &detail::SceneEvent::tick);
    if (late != events.end() && !contents.saved)
        notes += fmt::format("{}:{}: note: this event comes after the run's last tick, {}\n",
                             late->where.file, late->where.line, contents.last_tick);
    return notes;
}

void check_words(const Scene& scene, const World& world) {
    const detail::Crew crew(world.settings().team);
    if (crew.any(!world.plants().empty()) &&
        !crew.any(std::ranges::any_of(world.plants(), [](const Plant* plant) { return has_word(*plant); })))
        throw InvalidInput({scene.file()},
                           "only a plant with a rule of 'type: productions', or a cpfg model, has a word");
}

std::string word_report(const World& world, bool as_drawn) {
    std::vector<std::pair<PlantId, std::string>> words;
    for (const Plant* plant : world.plants()) {
        if (has_word(*plant))
            words.emplace_back(plant->id(), as_drawn ? drawn_word_of(*plant) : word_of(*plant));
    }
    words = detail::Crew(world.settings().team).gather(std::move(words));
    std::ranges::sort(words);
    std::string text;
    for (const auto& [plant, word] : words) text += word + '\n';
    return text;
}

std::string check_report(const Scene& scene, const World& world, bool as_json) {
    if (as_json) {
        Json json = describe(scene);
        json.update({{"valid", true},
                     {"first_tick", scene.first_tick()},
                     {"ticks", scene.last_tick()},
                     {"plants", living_plants(world)}});
        return dump(json);
    }
    std::string text =
        fmt::format("{} is valid: {}, {}\n", scene.file(), counted(living_plants(world), "plant"),
                    counted(static_cast<std::size_t>(scene.last_tick()), "tick"));
    if (scene.first_tick() > 0) text += fmt::format("It is a snapshot at tick {}.\n", scene.first_tick());
    for (const Parameter& parameter : scene.parameters()) {
        const std::string setting = fmt::format("{} = {}", parameter.name, parameter.text());
        text += parameter.doc.empty() ? fmt::format("  {}\n", setting)
                                      : fmt::format("  {:<28} {}\n", setting, parameter.doc);
    }
    return text;
}

std::string list_report(const std::vector<SceneListing>& scenes, bool as_json) {
    Json json = Json::array();
    std::string text;
    for (const auto& [name, title] : scenes) {
        json.push_back({{"name", name}, {"title", title}});
        text += fmt::format("{:<20} {}\n", name, title);
    }
    return as_json ? dump({{"scenes", json}}) : text;
}

}  // namespace meristem::cli
