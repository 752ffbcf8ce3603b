#include "reports.h"

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/detail/base/counted.h>
#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/base/parameters_json.h>
#include <meristem/framework/extrusion.h>
#include <meristem/framework/summary.h>
#include <meristem/rules/productions.h>

#include "profile_report.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sys/resource.h>

#include <algorithm>

namespace meristem::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

using detail::counted;

std::string hash_text(const World& world) {
    return fmt::format("{:016x}", world.hash());
}

// This process's traffic is taken first, so that the report's own is left out.
Json describe_processes(const std::shared_ptr<Team>& team) {
    const detail::Collectives collectives(team);
    const std::size_t bytes = collectives.sum(team->bytes_sent());
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return {{"count", collectives.size()},
            {"bytes_exchanged", bytes},
            {"peak_memory", collectives.each(static_cast<std::size_t>(usage.ru_maxrss) * 1024)}};
}

Json describe(const std::vector<Warning>& warnings) {
    Json json{{"warnings", Json::array()}, {"notes", Json::array()}};
    for (const Warning& warning : warnings) {
        json[warning.is_note ? "notes" : "warnings"].push_back({{"file", warning.where.file},
                                                                {"line", warning.where.line},
                                                                {"column", warning.where.column},
                                                                {"message", warning.cause}});
    }
    return json;
}

// As --set takes them, where they differ from the scene's.
std::string species_values_text(const Scene& scene) {
    std::map<std::string, double> usual;
    for (const Parameter& parameter : scene.parameters()) usual[parameter.name] = parameter.value;
    std::string text;
    for (const auto& [species, parameters] : scene.species_parameters()) {
        for (const Parameter& parameter : parameters) {
            if (parameter.value != usual[parameter.name])
                text += fmt::format("  {}.{} = {}\n", species, parameter.name, parameter.text());
        }
    }
    return text.empty() ? "" : "Species have these values of their own:\n" + text;
}

// By SceneQuantity::Role.
constexpr std::array<std::pair<const char*, const char*>, 3> role_names{
    {{"attributes", "Attributes"}, {"plant", "Variables of the whole plant"}, {"measures", "Measures"}}};

std::string described_line(const std::string& subject, const std::string& doc) {
    return doc.empty() ? fmt::format("  {}\n", subject) : fmt::format("  {:<28} {}\n", subject, doc);
}

std::string quantities_text(const Scene& scene) {
    std::string text;
    std::optional<SceneQuantity::Role> last;
    for (const auto& [role, name, unit, doc] : scene.quantities()) {
        if (std::exchange(last, role) != role)
            text += fmt::format("{}:\n", role_names[detail::index_of(role)].second);
        text += described_line(unit.empty() ? name : fmt::format("{} ({})", name, unit), doc);
    }
    return text;
}

Json describe_units(const Scene& scene) {
    Json json{{"params", Json::object()}};
    for (const Parameter& parameter : scene.parameters()) {
        if (!parameter.unit.empty()) json["params"][parameter.name] = parameter.unit;
    }
    for (const auto& [key, heading] : role_names) json[key] = Json::object();
    for (const auto& [role, name, unit, doc] : scene.quantities()) {
        if (!unit.empty()) json[role_names[detail::index_of(role)].first][name] = unit;
    }
    return json;
}

Json describe(const Scene& scene) {
    Json json{{"scene", scene.file()},
              {"title", scene.title()},
              {"seed", scene.settings().seed},
              {"dt", scene.settings().dt},
              {"params", detail::parameters_json(scene.parameters())},
              {"species_params", Json::object()},
              {"units", describe_units(scene)}};
    for (const auto& [species, parameters] : scene.species_parameters())
        json["species_params"][species] = detail::parameters_json(parameters);
    json.update(describe(scene.warnings()));
    return json;
}

Json describe_productions(const World& world) {
    Json json = Json::array();
    for (const auto& [species, where, text, has_fired] : production_tallies(world)) {
        json.push_back({{"species", species},
                        {"file", where.file},
                        {"line", where.line},
                        {"text", text},
                        {"has_fired", has_fired ? Json(*has_fired) : Json()}});
    }
    return json;
}

std::string unfired_productions(const World& world, bool names_species) {
    std::string rows;
    for (const auto& [species, where, text, has_fired] : production_tallies(world)) {
        if (has_fired == true) continue;
        const std::string place =
            fmt::format("{}{}:{}", names_species ? species + ": " : "", where.file, where.line);
        rows += fmt::format("{:<24} {:>12}   {}\n", place,
                            has_fired ? "never fired" : "not since the snapshot", text);
    }
    return rows.empty() ? rows : fmt::format("\n{:<24} {:>12}\n{}", "production", "fired", rows);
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
    if (const auto& calendar = world.settings().calendar) json["date"] = calendar->text_at(world.time());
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
    if (Json productions = describe_productions(world); !productions.empty())
        json["productions"] = std::move(productions);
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
    const std::optional<Calendar>& calendar = world.settings().calendar;
    std::string text = fmt::format(
        "{}\ntick {}, time {}{}, seed {}: {}, {}, hash {}\n", scene.title(), world.ticks(), world.time(),
        calendar ? fmt::format(" ({})", calendar->text_at(world.time())) : "", scene.settings().seed,
        counted(living_plants(world), "plant"), counted(world.limb_count(), "limb"), hash_text(world));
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
    text += unfired_productions(world, several_species);
    const std::map<std::string, std::size_t> insects = insects_by_species(world);
    if (!insects.empty()) text += fmt::format("\n{:<24} {:>12}\n", "insect", "count");
    for (const auto& [name, count] : insects) text += fmt::format("{:<24} {:>12}\n", name, count);
    if (scene.has_measures()) text += fmt::format("\n{:<24} {:>12}\n", "measure", "value");
    const Json units = describe_units(scene)["measures"];
    for (const Measurement& measurement : scene.measure(world)) {
        const std::string unit = units.value(measurement.name, "");
        text += fmt::format("{:<24} {:>12}{}\n", measurement.label(),
                            measurement.value ? fmt::format("{:.6g}", *measurement.value) : "none",
                            unit.empty() ? "" : " " + unit);
    }
    return text;
}

}  // namespace

std::string run_report(const Scene& scene, const World& world, const std::optional<FrameCost>& frame,
                       const std::vector<Warning>& late_warnings, const Arguments& arguments) {
    const std::vector<ProfileEntry> profile =
        arguments.profile ? profile_of(world) : std::vector<ProfileEntry>{};
    if (!arguments.json) return run_text(scene, world) + (arguments.profile ? profile_text(profile) : "");
    const Json processes = detail::Collectives(world.settings().team).is_divided()
                               ? describe_processes(world.settings().team)
                               : Json();
    Json json = run_json(scene, world);
    for (const Json& warning : Json(describe(late_warnings)["warnings"])) json["warnings"].push_back(warning);
    if (arguments.profile) json["profile"] = profile_json(profile);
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

void check_words(const Scene& scene, const World& world) {
    const detail::Collectives collectives(world.settings().team);
    if (collectives.any(!world.plants().empty()) &&
        !collectives.any(
            std::ranges::any_of(world.plants(), [](const Plant* plant) { return has_word(*plant); })))
        throw InvalidInput({scene.file()},
                           "only a plant with a rule of 'type: productions', or a cpfg model, has a word");
}

std::string word_report(const World& world, bool as_drawn) {
    std::vector<std::pair<PlantId, std::string>> words;
    for (const Plant* plant : world.plants()) {
        if (has_word(*plant))
            words.emplace_back(plant->id(), as_drawn ? drawn_word_of(*plant) : word_of(*plant));
    }
    words = detail::Collectives(world.settings().team).gather(std::move(words));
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
                    counted(scene.last_tick(), "tick"));
    if (const auto warnings = std::ranges::count(scene.warnings(), false, &Warning::is_note); warnings > 0)
        text += fmt::format("It has {}.\n", counted(warnings, "warning"));
    if (scene.first_tick() > 0) text += fmt::format("It is a snapshot at tick {}.\n", scene.first_tick());
    if (const auto& calendar = scene.settings().calendar) {
        const double end =
            scene.settings().until.value_or(static_cast<double>(scene.last_tick()) * scene.settings().dt);
        text +=
            fmt::format("It runs from {} to {}.\n", calendar->text_at(world.time()), calendar->text_at(end));
    }
    for (const Parameter& parameter : scene.parameters()) {
        text += described_line(fmt::format("{} = {}{}{}", parameter.name, parameter.text(),
                                           parameter.unit.empty() ? "" : " ", parameter.unit),
                               parameter.doc);
    }
    return text + species_values_text(scene) + quantities_text(scene);
}

std::string sweep_report(std::size_t runs, std::size_t failed, const std::vector<Warning>& warnings,
                         bool as_json) {
    if (!as_json)
        return fmt::format("{}, of which {} failed{}\n", counted(runs, "run"), failed,
                           failed > 0 ? "; see the column 'error'" : "");
    Json json{{"runs", runs}, {"failed", failed}};
    json.update(describe(warnings));
    return dump(json);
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
