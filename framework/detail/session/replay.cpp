#include <meristem/framework/detail/base/blocks.h>
#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/event_text.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/session/compile_scene.h>
#include <meristem/framework/detail/session/replay.h>
#include <meristem/framework/detail/session/saved_world.h>
#include <meristem/framework/detail/session/scene_versions.h>
#include <meristem/framework/scene_files.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

namespace fs = std::filesystem;

SceneOptions options_for_played(const Node& root, SceneOptions options) {
    const SpeciesParameters none;
    if (const Node* seed = root.find("seed"); seed != nullptr && !options.seed)
        options.seed = read_seed(*seed, none);
    if (const Node* dt = root.find("dt"); dt != nullptr && !options.dt) options.dt = number(*dt, none);
    if (const Node* budget = root.find("max_limbs"); budget != nullptr && !options.max_limbs)
        options.max_limbs = static_cast<std::size_t>(whole_number(*budget, none, "max_limbs", 1, 0x1p53));
    if (const Node* preset = root.find("preset"); preset != nullptr && options.preset.empty())
        options.preset = preset->text("the name of a preset");
    options.set = overlaid(read_texts(root, "set"), options.set);
    if (options.ticks || options.until) return options;
    const Node* until = root.find("until");
    if (until != nullptr && length_of_iso_date(until->scalar) > 0) {
        options.until_date = at_place(until->where, [&] { return Calendar::parse(until->scalar); });
    } else if (until != nullptr) {
        options.until = number(*until, none);
    } else if (const Node* ticks = root.find("ticks")) {
        options.ticks = whole_number(*ticks, none, "ticks", 0, never - 1);
    }
    return options;
}

SceneContents compile_played(SceneStore& files, const Node& root, const Registry& registry,
                             const SceneOptions& options) {
    constexpr int deepest_replay = 50;
    const Node& mention = *root.find("plays");
    if (files.depth >= deepest_replay) mention.fail("this scene plays itself, or too long a chain of others");
    FileTexts texts = read_texts(root, "texts");
    if (auto own = texts.extract(fs::path(mention.text("the name of a scene")).filename().string()))
        files.stand_ins[mention.scalar] = std::move(own.mapped());
    const StoredFile& file = files.fetch(mention, SceneStore::Use::played);
    if (starts_as_snapshot(file.bytes))
        return SavedWorld::open(hold(file.bytes), file.name, registry, options);

    SceneStore inner{file, files.others, files.is_sealed, {}, files.depth + 1};
    inner.others.erase({mention.where.file, mention.scalar});
    inner.replace(texts);
    SceneContents played = compile_scene(std::move(inner), registry, options);
    files.others.insert(played.files.others.begin(), played.files.others.end());
    return played;
}

bool is_on_disk(const StoredFile& file) {
    std::error_code error;
    return fs::file_size(file.name, error) == file.bytes.size() &&
           read_bytes(file.name, largest_snapshot_mib) == file.bytes;
}

// A file that a reload changes is likely to change again.
FileTexts texts_to_keep(const SceneStore& files, const SceneEvents& events) {
    std::set<std::string> reloaded;
    for (const SceneEvent& event : events) {
        if (const auto* reload = std::get_if<ReloadFiles>(&event.action)) {
            for (const auto& entry : reload->texts) reloaded.insert(entry.first);
        }
    }
    FileTexts texts;
    const auto consider = [&](const std::string& name, const StoredFile& file) {
        if (reloaded.contains(name) || !is_on_disk(file)) texts[name] = file.text();
    };
    consider(files.own_name(), files.main);
    for (const auto& [mention, file] : files.others) consider(mention.second, file);
    return texts;
}

std::string mention_of(const fs::path& file, const fs::path& folder) {
    std::error_code error;
    for (const ShippedScene& shipped : shipped_scenes()) {
        if (fs::equivalent(shipped.path, file, error) && !fs::is_regular_file(folder / shipped.name, error))
            return shipped.name;
    }
    return fs::proximate(fs::absolute(file), fs::absolute(folder / ".")).string();
}

std::string text_playing(const std::string& mention, const SceneContents& played, const SceneEvents& events,
                         Tick last) {
    const WorldSettings& settings = played.settings;
    std::string text = fmt::format("plays: {}\nseed: {}\ndt: {}\nticks: {}\n", yaml_of(mention),
                                   settings.seed, settings.dt, last);
    if (settings.until && (!played.saved || *settings.until >= played.saved->time()))
        text += fmt::format("until: {}\n", *settings.until);
    const SceneOptions& options = played.options;
    if (options.max_limbs) text += fmt::format("max_limbs: {}\n", *options.max_limbs);
    if (!options.preset.empty()) text += fmt::format("preset: {}\n", yaml_of(options.preset));
    if (!options.set.empty()) text += fmt::format("set: {}\n", yaml_of(options.set));
    text += events.empty() ? "events: []\n" : "events:\n";
    for (const SceneEvent& event : events) text += fmt::format("  - {}\n", yaml_of(event));
    return text;
}

}  // namespace

SceneContents compile_replay(SceneStore files, const Node& root, const Registry& registry,
                             const SceneOptions& options) {
    check_keys(root, Syntax::replay);
    const auto played = std::make_shared<const SceneContents>(at_place(root.where, [&] {
        return with_date_resolved(options_for_played(root, options), [&](const SceneOptions& resolved) {
            return compile_played(files, root, registry, resolved);
        });
    }));
    SpeciesParameters none;
    none.surroundings =
        std::make_shared<const Surroundings>(Surroundings{.calendar = played->settings.calendar});
    SceneContents contents = *played;
    contents.played = played;
    contents.saved = nullptr;
    contents.files = std::move(files);
    contents.options = options;
    contents.events = read_events(root, none, contents.settings.dt);
    if (!contents.events.empty() && contents.events.front().tick < contents.first_tick)
        throw InvalidInput(contents.events.front().where,
                           fmt::format("the snapshot is already at tick {}", contents.first_tick));
    if (const Node* title = root.find("title")) contents.title = title->text("a title");
    if (const Node* ticks = root.find("ticks"); ticks != nullptr && !options.ticks && !options.until)
        contents.last_tick =
            whole_number(*ticks, none, "ticks", static_cast<double>(contents.first_tick), never - 1);
    return contents;
}

std::string replay_text(const SceneContents& played, const SceneEvents& events, Tick last,
                        const fs::path& folder) {
    const std::string& file = played.saved ? played.saved->file() : played.files.main.name;
    if (played.saved && !is_on_disk({file, "", std::string(played.saved->bytes())}))
        throw InvalidInput(
            fmt::format("'{}' has changed since it was opened; save a snapshot instead", file));
    const FileTexts texts = played.saved ? FileTexts{} : texts_to_keep(played.files, events);
    const std::string mention = texts.contains(played.files.own_name())
                                    ? fs::proximate(fs::absolute(file), fs::absolute(folder / ".")).string()
                                    : mention_of(file, folder);
    const std::string text = text_playing(mention, played, events, last);
    return texts.empty() ? text : fmt::format("{}texts: {}\n", text, yaml_of(texts));
}

Scene replay_scene(const Scene& played, const SceneEvents& events, Tick last) {
    const SceneContents& contents = SceneContents::of(played);
    const StoredFile file = contents.saved
                                ? StoredFile{contents.saved->file(), "", std::string(contents.saved->bytes())}
                                : contents.files.main;
    SceneStore files =
        store_of(text_playing(file.name, contents, events, last), file.name + " (with events)");
    if (!contents.saved) files.others = contents.files.others;
    files.others[{files.main.name, file.name}] = file;
    files.is_sealed = true;
    return SceneContents::wrap(compile_scene(std::move(files), *contents.registry,
                                             {.threads = contents.options.threads,
                                              .sleep = contents.options.sleep,
                                              .extrude = contents.options.extrude,
                                              .colour_by = contents.options.colour_by}));
}

}  // namespace meristem::detail
