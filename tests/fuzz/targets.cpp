#include "targets.h"

#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/compile_scene.h>
#include <meristem/framework/detail/session/saved_world.h>
#include <meristem/rules/builtins.h>
#include <meristem/rules/productions.h>

#include <sstream>

namespace meristem::test {
namespace {

using detail::SceneContents;

const Registry& fuzzed_registry() {
    static const Registry registry = builtin_registry();
    return registry;
}

SceneOptions small_run() {
    return {.max_limbs = 1500, .threads = 1};
}

void use_briefly(SceneContents contents) {
    contents.settings.max_insects = 300;
    const Scene scene = SceneContents::wrap(std::move(contents));
    World world = scene.create_world();
    world.run_to(world.ticks() + 3);
    std::ignore = scene.measure(world);
    std::ignore = world.rule_tallies();
    std::ignore = world.hash();
    for (const Plant* plant : world.plants()) {
        if (has_word(*plant)) std::ignore = drawn_word_of(*plant);
        for (const Limb& limb : plant->limbs()) {
            Sketch sketch;
            limb.draw(sketch);
        }
    }
}

// Sealed, so that no input reads a file.
void use_files(const std::string& name, std::string_view bytes,
               std::map<std::string, std::string> others = {}) {
    detail::SceneStore files = detail::store_of(bytes, name);
    files.is_sealed = true;
    files.stand_ins = std::move(others);
    use_briefly(detail::compile_scene(std::move(files), fuzzed_registry(), small_run()));
}

std::string indented_block(std::string_view text) {
    std::string block = "|2\n";
    std::istringstream lines{std::string(text)};
    for (std::string line; std::getline(lines, line);) block += "          " + line + "\n";
    return block;
}

// Its first line is a value, a condition that is bounded ahead of time, an event's condition, and a colour.
void take_expression(std::string_view bytes) {
    std::string text;
    for (const char letter : bytes.substr(0, bytes.find('\n')))
        text += letter == '\'' ? "''" : std::string(1, letter);
    use_files("fuzz.yaml", "description: &e '" + text + R"('
params: {a: 2}
shapes: {ball: {sphere: {radius: 2}}}
conditions: {heat: sin(time)}
species:
  s:
    limbs: {cell: {attributes: {u: 1, v: 0}}}
    start: {kind: cell, repeat: 2}
    rules:
      - {set: {v: *e}}
      - {when: *e, set: {u: u + 1}}
      - {type: continuous, events: [{when: *e, set: {u: 0}}]}
      - {set: {colour: *e}})");
}

void take_scene(std::string_view bytes) {
    use_files("fuzz.yaml", bytes, {{"other", "{params: {a: 2}, species: {other: {start: {kind: stem}}}}"}});
}

// A cpfg model, with its other files after lines of "====="; or else an axiom, and productions as the paper
// has them.
void take_productions(std::string_view bytes) {
    const auto take_until = [&](std::string_view mark) {
        const std::size_t end = bytes.find(mark);
        std::string part(bytes.substr(0, end));
        bytes.remove_prefix(end == std::string_view::npos ? bytes.size() : end + mark.size());
        return part;
    };
    if (bytes.find("system") == std::string_view::npos) {
        const std::string axiom = indented_block(take_until("\n"));
        return use_files("fuzz.yaml",
                         "species:\n  s:\n    rules:\n      - type: productions\n        axiom: " + axiom +
                             "        productions: " + indented_block(bytes));
    }
    const std::string model = take_until("=====\n");
    const std::string view = take_until("=====\n");
    use_files("fuzz.l", model, {{"fuzz.v", view}, {"data", std::string(bytes)}});
}

void take_snapshot(std::string_view bytes) {
    use_briefly(detail::SavedWorld::open(detail::hold(std::string(bytes)), "fuzz.meristem", fuzzed_registry(),
                                         small_run()));
}

void take_csv(std::string_view bytes) {
    const std::string species =
        "params: {size: 1}\nspecies: {oak: {start: {kind: stem, length: size}}, elm: {start: {kind: bud}}}\n";
    const bool has_places = bytes.find_first_of("xX") != std::string_view::npos;
    use_files(
        "fuzz.yaml",
        species + (has_places ? "plants: {species: oak, file: t.csv}"
                              : "conditions: {heat: {file: t.csv, repeat: 400}}\nmeasures: {m: {sum: heat}}"),
        {{"t.csv", std::string(bytes)}});
}

}  // namespace

const std::array<FuzzTarget, 5> fuzz_targets{{{"expression", take_expression},
                                              {"scene", take_scene},
                                              {"productions", take_productions},
                                              {"snapshot", take_snapshot},
                                              {"csv", take_csv}}};

}  // namespace meristem::test
