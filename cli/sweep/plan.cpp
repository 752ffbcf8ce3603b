#include "plan.h"

#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/exports.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/version.h>

#include "../same_job.h"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace meristem::cli {
namespace {

constexpr std::size_t most_runs = 10'000'000;

// Not within parentheses, where an expression has its own.
std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts(1);
    int depth = 0;
    for (const char letter : text) {
        depth += static_cast<int>(letter == '(') - static_cast<int>(letter == ')');
        if (letter == separator && depth == 0) {
            parts.emplace_back();
        } else if (letter != ' ' || !parts.back().empty()) {
            parts.back() += letter;
        }
    }
    return parts;
}

std::vector<std::string> steps_of(const std::vector<std::string>& range, const Location& where) {
    if (range.size() != 3)
        throw InvalidInput(where, "a range is FROM:TO:STEPS, where STEPS is how many values it has");
    std::optional<Calendar> dates;
    const auto date_in = [&](const std::string& text) {
        return detail::at_place(where, [&] { return Calendar::parse(text); });
    };
    if (detail::is_date(range[0]) || detail::is_date(range[1])) dates.emplace(date_in(range[0]));
    const double from = dates ? 0 : Formula::value_of(range[0], where);
    const double to = dates ? dates->time_of(date_in(range[1])) : Formula::value_of(range[1], where);
    const std::int64_t steps = detail::at_place(where, [&] {
        return detail::whole_number(Formula::value_of(range[2], where), "the number of steps",
                                    from == to ? 1 : 2, most_runs);
    });
    std::vector<std::string> values;
    for (std::int64_t step = 0; step < steps; ++step) {
        const double value = std::lerp(
            from, to, static_cast<double>(step) / static_cast<double>(std::max<std::int64_t>(steps - 1, 1)));
        // Rounded, so that a tenth is 0.1 and the middle of -1:1 is 0.
        values.push_back(
            dates ? dates->text_at(std::round(value))
                  : fmt::format("{:.14g}", std::abs(value) < 1e-14 * std::abs(to - from) ? 0.0 : value));
    }
    return values;
}

}  // namespace

SweepPlan::Axis SweepPlan::read_axis(const std::string& text) {
    const Location where{"--vary " + text};
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) throw InvalidInput(where, "expected NAME=A,B,C or NAME=FROM:TO:STEPS");
    Axis axis{text.substr(0, equals), {}};
    for (const std::string& part : split(text.substr(equals + 1), ',')) {
        if (part.empty()) throw InvalidInput(where, "a value is missing");
        const bool is_one_date = detail::length_of_iso_date(part) == part.size();
        const std::vector<std::string> range = is_one_date ? std::vector{part} : split(part, ':');
        std::ranges::move(range.size() > 1 ? steps_of(range, where) : range, std::back_inserter(axis.values));
    }
    return axis;
}

// A model may lack macros that only the sweep gives. Its warnings do not count, since no run may have its
// values.
Scene SweepPlan::first_scene(const std::string& name, const Registry& registry) const {
    SceneOptions options = options_;
    options.strict = false;
    try {
        return Scene::load(name, registry, options);
    } catch (const InvalidInput&) {
        options.set = options_of({}).set;
        return Scene::load(name, registry, options);
    }
}

SweepPlan::SweepPlan(const Arguments& arguments, const Registry& registry)
    : options_(arguments.options), seeds_(arguments.seeds.value_or(1)), size_(seeds_) {
    options_.team = nullptr;
    for (const std::string& text : arguments.varied) {
        const Axis axis = read_axis(text);
        if (options_.set.contains(axis.name) || std::ranges::count(axes_, axis.name, &Axis::name) > 0)
            throw InvalidInput({"--vary " + text}, fmt::format("'{}' is already set or varied", axis.name));
        size_ = std::min(size_, most_runs + 1) * axes_.emplace_back(axis).values.size();
    }
    if (size_ > most_runs) throw InvalidInput(fmt::format("a sweep can have at most {} runs", most_runs));

    const Scene& scene = scene_.emplace(first_scene(arguments.scene, registry));
    std::vector<std::string> known;
    for (const Parameter& parameter : scene.parameters()) known.push_back(parameter.name);
    for (const Axis& axis : axes_) {
        const detail::SetTarget target(axis.name);
        if (!target.species.empty())
            std::ignore =
                detail::at_place({"--vary " + axis.name}, [&] { return scene.species(target.species); });
        if (std::ranges::count(known, target.parameter) == 0)
            throw InvalidInput({"--vary " + axis.name},
                               axis.name == "seed"
                                   ? "use --seeds N for that"
                                   : detail::unknown_name("parameter", target.parameter, known));
    }
    first_seed_ = scene.settings().seed;
    if (std::exchange(options_.until_date, std::nullopt)) options_.until = scene.settings().until;

    const std::string settings =
        fmt::format("{} {} {} {} {} {} {} {} {} {} {} {} {} {}", MERISTEM_VERSION, arguments.varied, seeds_,
                    first_seed_, options_.set, options_.preset, scene.last_tick(), scene.settings().dt,
                    scene.settings().until.value_or(-1), scene.settings().max_limbs, options_.extrude,
                    arguments.meshes.value_or("").string(), arguments.triangles.value_or(0),
                    arguments.sheet ? fmt::format("{} {}", arguments.size.value_or(ImageSize{}).width,
                                                  arguments.size.value_or(ImageSize{}).height)
                                    : "");
    fingerprint_ = fmt::format(
        "{:016x}", detail::combine_keys(scene.key_of_files(),
                                        detail::key_of(settings + (arguments.plants ? " plants" : ""))));
}

std::string SweepPlan::provenance() const {
    auto json = nlohmann::ordered_json::parse(Provenance::of(scene(), 0, 0).json());
    // Where a run ends can depend on what is varied, so only the options are told.
    json.erase("tick");
    json.erase("time");
    if (options_.ticks) json["ticks"] = *options_.ticks;
    if (options_.until) json["until"] = *options_.until;
    json["seeds"] = seeds_;
    json["vary"] = nlohmann::ordered_json::object();
    for (const Axis& axis : axes_) {
        json["params"].erase(axis.name);
        json["set"].erase(axis.name);
        const detail::SetTarget target(axis.name);
        for (const auto& [species, values] : json["species_params"].items()) {
            if (target.species.empty() || target.species == species) values.erase(target.parameter);
        }
        json["vary"][axis.name] = axis.values;
    }
    return json.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

std::vector<std::string> SweepPlan::names() const {
    std::vector<std::string> all;
    all.reserve(axes_.size());
    for (const Axis& axis : axes_) all.push_back(axis.name);
    return all;
}

std::vector<std::string> SweepPlan::values_of(RunId run) const {
    std::vector<std::string> values(axes_.size());
    std::size_t rest = detail::index_of(run) / seeds_;
    for (std::size_t i = axes_.size(); i-- > 0; rest /= axes_[i].values.size())
        values[i] = axes_[i].values[rest % axes_[i].values.size()];
    return values;
}

std::uint64_t SweepPlan::seed_of(RunId run) const {
    return first_seed_ + detail::index_of(run) % seeds_;
}

SceneOptions SweepPlan::options_of(RunId run) const {
    SceneOptions options = options_;
    options.seed = seed_of(run);
    const std::vector<std::string> values = values_of(run);
    for (std::size_t i = 0; i < axes_.size(); ++i) options.set[axes_[i].name] = values[i];
    return options;
}

}  // namespace meristem::cli
