#include "arguments.h"

#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/version.h>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <utility>

namespace meristem::cli {
namespace {

constexpr const char* examples = R"(Examples:
  meristem view davison
  meristem new my-scene
  meristem run honda-trees --preset g --out limbs.csv
  meristem run my-scene.yaml --set spread=45 --seed 7 --json
  meristem run oak --out oak.meristem --out oak.glb --triangles 20000
  meristem render date-palm --ticks 120 --out palm.png
  meristem render birch --out growth.mp4 --turntable
  meristem sweep pruning-trial --vary thin_below=0.1:0.9:9 --seeds 5 --out trial.csv

Exit status: 0 on success, 2 for bad input, 1 for any other failure.)";

// As a scene would read it. A date would come out as a subtraction or a division, so it is none.
std::optional<double> value_of_expression(std::string_view text) {
    if (detail::has_form_of_date(text)) return std::nullopt;
    try {
        return Formula::value_of(std::string(text));
    } catch (const InvalidInput&) {
        return std::nullopt;
    }
}

template <class Number>
std::optional<Number> read_number(std::string_view text) {
    // Plain digits first, since a double would round a large seed.
    Number plain{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), plain);
    if (error == std::errc() && end == text.data() + text.size()) return plain;
    const std::optional<double> value = value_of_expression(text);
    if constexpr (std::is_integral_v<Number>) {
        const double whole = std::round(value.value_or(0));
        const bool is_exact = value && std::abs(*value - whole) <= 1e-9 && std::abs(whole) < 0x1p53;
        if (!is_exact || !std::in_range<Number>(static_cast<std::int64_t>(whole))) return std::nullopt;
        return static_cast<Number>(whole);
    } else {
        return value;
    }
}

// In place of CLI11's conversions, which read 010 as eight, let -1 wrap around, and know no 1/365.
template <class Number>
Number to_number(std::string_view option, std::string_view text, Number least) {
    const std::optional<Number> value = read_number<Number>(text);
    if (value && *value >= least && std::isfinite(static_cast<double>(*value))) return *value;
    throw InvalidInput(fmt::format("{} needs a {}number of at least {}, not '{}'", option,
                                   std::is_integral_v<Number> ? "whole " : "", least, text));
}

template <class Number, class Target>
CLI::Option* add_number(CLI::App& command, const std::string& name, Target& target, Number least,
                        const std::string& help) {
    const auto store = [name, least, &target](const std::string& text) {
        target = to_number(name, text, least);
    };
    return command.add_option_function<std::string>(name, store, help)->type_name("N");
}

void add_plugins(CLI::App& command, Arguments& arguments) {
    command.add_option("--plugin", arguments.plugins, "Load a library of your own classes (repeatable)")
        ->type_name("LIB")
        ->allow_extra_args(false);
}

void add_scene_options(CLI::App& command, Arguments& arguments) {
    SceneOptions& options = arguments.options;
    command.add_option("SCENE", arguments.scene, "A scene file, or a name from 'meristem list'")
        ->required(command.get_name() != "view")
        ->type_name("");
    const auto set = [&options](const std::vector<std::string>& settings) {
        for (const std::string& setting : settings) {
            const std::size_t equals = setting.find('=');
            if (equals == std::string::npos ||
                (setting.find(',') != std::string::npos && setting.find('(') == std::string::npos))
                throw InvalidInput(fmt::format("each --set needs one NAME=VALUE, not '{}'", setting));
            options.set[setting.substr(0, equals)] = setting.substr(equals + 1);
        }
    };
    command
        .add_option_function<std::vector<std::string>>(
            "--set", set, "Set a parameter, or SPECIES.NAME for one species; 'check' lists them (repeatable)")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    command.add_option("--preset", options.preset, "Use one of the scene's sets of parameters")
        ->type_name("NAME");
    add_plugins(command, arguments);
    CLI::Option* ticks = add_number<Tick>(command, "--ticks", options.ticks, 0, "Stop at tick N");
    const auto set_until = [&options](const std::string& text) {
        if (detail::length_of_iso_date(text) > 0) {
            options.until_date = Calendar::parse(text);
        } else {
            options.until = to_number("--until", text, 0.0);
        }
    };
    command
        .add_option_function<std::string>("--until", set_until,
                                          "Stop at this time, or at a date such as 2024-09-30")
        ->type_name("TIME")
        ->excludes(ticks);
    add_number(command, "--dt", options.dt, 0.0, "The length of a tick")->type_name("TIME");
    add_number<std::uint64_t>(command, "--seed", options.seed, 0, "The seed of all random numbers");
    add_number(command, "--threads", options.threads, 1,
               "Threads to use (default: all cores); the result is the same");
    add_number<std::size_t>(command, "--max-limbs", options.max_limbs, 1,
                            "Stop with an error beyond N limbs (default: 10 million)");
    command.add_flag("--strict", options.strict, "Treat warnings as errors");
    command.add_flag("--extrude", options.extrude, "Record the history as a surface in space-time");
    command.add_flag_callback(
        "--no-sleep", [&options] { options.sleep = false; },
        "Try every rule on every limb in every tick; the result is the same");
}

void add_provenance(CLI::App& command, Arguments& arguments) {
    command.add_flag("--provenance", arguments.provenance,
                     "Record the scene, seed and parameters beside each .csv, in FILE.csv.json");
}

void add_plant_table(CLI::App& command, Arguments& arguments, const std::string& help) {
    command
        .add_option_function<std::string>(
            "--plants", [&arguments](const std::string& path) { arguments.plants = path; }, help)
        ->type_name("FILE");
}

CLI::Option* add_outputs(CLI::App& command, Arguments& arguments, const std::string& help) {
    command
        .add_option_function<std::string>(
            "--series", [&arguments](const std::string& path) { arguments.series = path; },
            "Write the scene's measures for every tick to a .csv")
        ->type_name("FILE");
    add_plant_table(command, arguments,
                    "Write each living plant's height, diameter, leaf area and so on to a .csv");
    add_provenance(command, arguments);
    add_number<Tick>(command, "--checkpoint-every", arguments.checkpoint_every, 1,
                     "Also write the snapshot every N ticks");
    add_number<std::size_t>(command, "--triangles", arguments.triangles, 1,
                            "The most triangles in a mesh, or in each frame");
    CLI::Option* word =
        command.add_flag("--word", arguments.word, "Print an L-system's final word in place of the summary")
            ->excludes("--json");
    command.add_flag("--drawn-word", arguments.drawn_word, "The same, after the homomorphism")
        ->excludes(word)
        ->excludes("--json");
    command.add_flag("--animate", arguments.animate, "Export the growth itself to the .glb");
    return command.add_option("-o,--out", arguments.outputs, help + " (repeatable)")
        ->type_name("FILE")
        ->allow_extra_args(false);
}

void add_size(CLI::App& command, Arguments& arguments, const std::string& help) {
    const auto store = [&arguments](const std::string& text) {
        const std::size_t cross = text.find('x');
        if (cross == std::string::npos)
            throw InvalidInput(fmt::format("--size needs WIDTHxHEIGHT, not '{}'", text));
        arguments.size = ImageSize{to_number("--size", text.substr(0, cross), 1),
                                   to_number("--size", text.substr(cross + 1), 1)};
    };
    command.add_option_function<std::string>("--size", store, help)->type_name("WxH");
}

void add_sweep_options(CLI::App& command, Arguments& arguments) {
    command.add_option("--vary", arguments.varied, "Run with each of these values (repeatable)")
        ->type_name("NAME=A,B,C or NAME=FROM:TO:STEPS")
        ->allow_extra_args(false);
    add_number<std::size_t>(command, "--seeds", arguments.seeds, 1,
                            "Run each combination with N seeds, from the scene's on");
    command.add_option("-o,--out", arguments.outputs, "The .csv, with a row for each run")
        ->type_name("FILE")
        ->allow_extra_args(false)
        ->required();
    add_plant_table(command, arguments, "Another .csv, with a row for each living plant of each run");
    add_provenance(command, arguments);
    command
        .add_option_function<std::string>(
            "--meshes", [&arguments](const std::string& path) { arguments.meshes = path; },
            "Export each run: oaks/oak.glb gives oaks/oak-01.glb and so on")
        ->type_name("FILE");
    add_number<std::size_t>(command, "--triangles", arguments.triangles, 1,
                            "The most triangles in each mesh");
    command
        .add_option_function<std::string>(
            "--sheet", [&arguments](const std::string& path) { arguments.sheet = path; },
            "Draw all runs side by side in a .png")
        ->type_name("FILE");
    add_size(command, arguments, "Of each picture on the sheet (default: 320x320)");
}

void add_place(CLI::App& command, const std::string& name, std::vector<double>& place,
               const std::string& help) {
    const auto store = [name, &place](const std::string& text) {
        place.clear();
        bool is_sound = true;
        for (std::size_t start = 0; start <= text.size();) {
            const std::size_t end = std::min(text.find(',', start), text.size());
            const std::optional<double> value =
                read_number<double>(std::string_view(text).substr(start, end - start));
            is_sound = is_sound && value && std::isfinite(*value);
            place.push_back(value.value_or(0));
            start = end + 1;
        }
        if (!is_sound || place.size() < 2 || place.size() > 3)
            throw InvalidInput(fmt::format("{} needs X,Y,Z, or X,Z for eye level, not '{}'", name, text));
    };
    command.add_option_function<std::string>(name, store, help)->type_name("X,[Y,]Z");
}

void add_picture_options(CLI::App& command, Arguments& arguments) {
    add_size(command, arguments, "In pixels (default: 1280x720)");
    command
        .add_option_function<std::string>(
            "--colour-by,--color-by",
            [&arguments](const std::string& name) {
                arguments.options.colour_by = arguments.colour_by = name == "none" ? "" : name;
            },
            "Colour limbs by an attribute, age, level or order, with a legend; or none")
        ->type_name("NAME");
    command.add_flag("--full-detail", arguments.full_detail,
                     "Draw every plant as geometry, however far; slow in a large world");
    add_number(command, "--hour", arguments.hour, 0.0, "The time of day, from 0 to 24");
    add_number(command, "--wind", arguments.wind, 0.0, "From 0 to 3; 1 is a fresh breeze");
    add_place(command, "--eye", arguments.eye, "Where the camera stands; without Y, at eye level");
    add_place(command, "--target", arguments.target, "What it looks at (default: the origin, at eye level)");
    add_number(command, "--field-of-view", arguments.field_of_view, 1.0,
               "Its angle from bottom to top, in degrees (default: 30, or 50 at eye level)");
    command.add_flag("--figure", arguments.figure, "Add a person or a rule, for scale");
    command.add_flag("--cutaway", arguments.cutaway, "Cut the soil away, to show roots");
    const auto set_quality = [&arguments](const std::string& name) {
        const std::vector<std::string> names{"low", "medium", "high"};
        const auto found = std::ranges::find(names, name);
        if (found == names.end()) throw InvalidInput(detail::unknown_name("quality", name, names));
        arguments.quality = static_cast<Quality>(found - names.begin());
    };
    command.add_option_function<std::string>("--quality", set_quality, "low, medium or high")
        ->type_name("NAME");
}

void add_film_options(CLI::App& command, Arguments& arguments) {
    add_number(command, "--fps", arguments.fps, 1.0, "A film's frames a second (default: 25)");
    add_number(command, "--seconds", arguments.seconds, 0.0, "A film's length (default: 8)");
    CLI::Option* turns = add_number(command, "--turns", arguments.turns, -1000.0,
                                    "How often the camera circles the plants in a film");
    command
        .add_flag_callback(
            "--turntable", [&arguments] { arguments.turns = 1; }, "The same as --turns 1")
        ->excludes(turns);
    add_number(command, "--stages", arguments.stages, 1, "Draw N stages of growth side by side in the .png");
}

void add_commands(CLI::App& app, Arguments& arguments) {
    const auto add = [&](Command which, const std::string& name, const std::string& help) -> CLI::App& {
        CLI::App& command = *app.add_subcommand(name, help);
        command.callback([&arguments, which] { arguments.command = which; });
        if (which != Command::list && which != Command::schema && which != Command::create)
            add_scene_options(command, arguments);
        command.add_flag("--json", arguments.json, "Print the result as JSON");
        return command;
    };
    CLI::App& view = add(Command::view, "view", "Grow, prune and tune a scene in a window");
    add_outputs(view, arguments, "On closing, write a file, as run does");
    add_picture_options(view, arguments);
    view.add_flag("--paused", arguments.paused, "Wait at tick 0");
    add_number(view, "--ui-scale", arguments.scale, 0.5, "The size of the panels; 1 is usual");
    add_number<std::size_t>(view, "--history", arguments.history_mib, 0,
                            "Memory for going back in time (default: 512)")
        ->type_name("MIB");
    CLI::App& run = add(Command::run, "run", "Simulate without graphics, and print a summary");
    add_outputs(run, arguments,
                "Write a snapshot (.meristem), a table (.csv), a mesh (.glb, .obj, .ply) or a graph "
                "(.graphml, .mtg)");
    run.add_flag("--profile", arguments.profile,
                 "Add each rule's and system's share of the time to the summary")
        ->excludes("--word")
        ->excludes("--drawn-word");
    CLI::App& render =
        add(Command::render, "render", "Draw the last tick, or film the run; needs no display");
    add_outputs(render, arguments, "The .png, .mp4 or .gif to write, and any file that run can")->required();
    add_picture_options(render, arguments);
    add_film_options(render, arguments);
    add_sweep_options(
        add(Command::sweep, "sweep", "Run every combination of some parameters and seeds, into one table"),
        arguments);
    add(Command::check, "check", "Validate a scene, and show its parameters");
    add(Command::list, "list", "Show the shipped scenes");
    add(Command::create, "new", "Write a small commented scene to start from")
        .add_option("NAME", arguments.scene, "It writes NAME.yaml")
        ->required()
        ->type_name("");
    add_plugins(add(Command::schema, "schema", "Print a JSON Schema of scene files, for editors"), arguments);
}

// CLI11 says what it did not expect, but not what it might have been.
[[noreturn]] void refuse(const CLI::App& app, const CLI::ParseError& error) {
    const CLI::App& command = app.get_subcommands().empty() ? app : *app.get_subcommands().front();
    const std::vector<std::string> extras = command.remaining();
    std::vector<std::string> names;
    std::string cause = error.what();
    if (!extras.empty() && extras.front().starts_with('-')) {
        for (const CLI::Option* option : command.get_options()) names.push_back(option->get_name());
        cause = detail::unknown_name("option", extras.front().substr(0, extras.front().find('=')), names);
    } else if (!extras.empty() && &command == &app) {
        for (const CLI::App* known : app.get_subcommands({})) names.push_back(known->get_name());
        cause = detail::unknown_name("command", extras.front(), names);
    }
    throw InvalidInput(fmt::format("{}\nRun 'meristem {}--help' for usage.", cause,
                                   &command == &app ? "" : command.get_name() + " "));
}

}  // namespace

std::optional<Arguments> parse_arguments(int count, const char* const* values) {
    Arguments arguments;
    CLI::App app("Meristem grows plants incrementally, from YAML scenes.", "meristem");
    app.set_version_flag("--version", "meristem " MERISTEM_VERSION);
    app.require_subcommand(1);
    add_commands(app, arguments);
    app.footer(examples);
    if (count <= 1) throw InvalidInput("a command is needed\n\n" + app.help());
    try {
        app.parse(count, values);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        refuse(app, error);
    }
    return arguments;
}

}  // namespace meristem::cli
