#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/detail/base/yaml_reader.h>
#include <meristem/framework/output_file.h>
#include <meristem/viewer/detail/panels/dialogs.h>
#include <meristem/viewer/detail/panels/widgets.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

namespace fs = std::filesystem;
using namespace widgets;

using Explained = std::pair<const char*, const char*>;

constexpr std::array<Explained, 9> save_formats{{{".yaml", "What you did, as a scene that replays it"},
                                                 {".meristem", "A snapshot of the world, to go on from"},
                                                 {".png", "A screenshot"},
                                                 {".glb", "A mesh, as glTF"},
                                                 {".obj", "A mesh, as OBJ"},
                                                 {".ply", "A mesh, as PLY"},
                                                 {".csv", "A table of the limbs"},
                                                 {".graphml", "The structure, as GraphML"},
                                                 {".mtg", "The structure, for OpenAlea"}}};

constexpr std::array<Explained, 19> controls{{{"Drag", "Orbit"},
                                              {"Right drag", "Pan"},
                                              {"Wheel", "Zoom towards the pointer"},
                                              {"W, A, S, D", "Walk; with Shift, run"},
                                              {"F", "Frame the plants again"},
                                              {"M", "Show a person or a rule, for scale"},
                                              {"Space", "Play or pause"},
                                              {"Left, Right", "Step back or on"},
                                              {"+, -", "Faster, slower"},
                                              {"R, Shift+R, G", "Restart, new seed, regrow"},
                                              {"1 to 5", "Inspect, shears, insect, plant, train"},
                                              {"Down, Up, Tab", "Go to the parent, child or sibling"},
                                              {"Delete", "Cut off the chosen limb"},
                                              {"Ctrl+Z, Ctrl+Y", "Undo, redo"},
                                              {"C, N, H", "Colour by attribute, nature, or change"},
                                              {"Ctrl+O, Ctrl+S", "Open, save"},
                                              {"F12", "Screenshot"},
                                              {"L, P", "Hide or show the leaves, the panels"},
                                              {"Esc, Q", "Quit"}}};

std::string title_of(const fs::path& scene) {
    try {
        const NodePtr root = parse_yaml(decode_text(read_bytes(scene, 1), scene.string()), scene.string());
        return root->find("title") != nullptr ? root->find("title")->scalar : "";
    } catch (const InvalidInput&) {
        return "";
    }
}

bool mentions(std::string_view words, std::string_view part) {
    const auto lower = [](unsigned char letter) { return std::tolower(letter); };
    return part.empty() ||
           std::search(words.begin(), words.end(), part.begin(), part.end(), [&](char a, char b) {
               return lower(static_cast<unsigned char>(a)) == lower(static_cast<unsigned char>(b));
           }) != words.end();
}

void show_help() {
    for (const auto& [keys, effect] : controls) {
        text(keys);
        ImGui::SameLine(em(9));
        faint(effect);
    }
}

}  // namespace

std::string Dialogs::free_name(const std::string& extension) const {
    const std::string stem = fs::path(bench_.status().version->plain().file()).stem().string();
    std::error_code error;
    for (int number = 1;; ++number) {
        std::string name = fmt::format("{}-{}{}", stem, number, extension);
        if (!fs::exists(name, error)) return name;
    }
}

void Dialogs::list_scenes() {
    scenes_.clear();
    thumbnails_.forget();
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(".", error)) {
        const std::string extension = extension_of(entry.path());
        if (extension == ".yaml" || extension == ".yml" || extension == ".meristem")
            scenes_.push_back({entry.path().filename().string(),
                               extension == ".meristem" ? "A snapshot" : title_of(entry.path()),
                               "in this folder", fs::path(entry.path()).replace_extension(".png")});
    }
    for (const ShippedScene& scene : shipped_scenes())
        scenes_.push_back({scene.name, title_of(scene.path), scene.path.parent_path().filename().string(),
                           scene.path.parent_path().parent_path() / "thumbnails" / (scene.name + ".jpg")});
    const std::array<std::string_view, 6> first{"species", "gardens",        "growers",
                                                "worlds",  "in this folder", "models"};
    std::ranges::sort(scenes_, {}, [&](const ListedScene& scene) {
        return std::tuple(std::ranges::find(first, scene.group), scene.group, scene.name);
    });
}

void Dialogs::start(Kind kind) {
    kind_ = kind;
    is_new_ = true;
    path_to_replace_.clear();
    typed_ = kind == Kind::save ? free_name(".yaml") : "";
    if (kind == Kind::open) list_scenes();
}

void Dialogs::focus_field() {
    if (std::exchange(is_new_, false)) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-1);
}

bool Dialogs::show_scene(const ListedScene& scene) {
    const float height = em(3.6F);
    const ImVec2 corner = ImGui::GetCursorPos();
    ImGui::PushID(&scene);
    const bool is_chosen = ImGui::Selectable("", false, 0, {0, height});
    ImGui::PopID();
    ImGui::SetCursorPos(corner);
    thumbnails_.show(scene.thumbnail, height);
    ImGui::SameLine(0, em(0.8F));
    ImGui::BeginGroup();
    ImGui::Spacing();
    text(scene.name);
    ImGui::TextDisabled("%s", scene.title.c_str());
    ImGui::EndGroup();
    return is_chosen;
}

void Dialogs::show_open() {
    focus_field();
    const bool is_entered =
        text_field("##scene", typed_, "Type to search, or give a file's path, and press Enter");
    std::optional<std::string> chosen;
    std::optional<std::string> best_match;
    ImGui::BeginChild("scenes", {0, -ImGui::GetFrameHeightWithSpacing()});
    const std::string* group = nullptr;
    for (const ListedScene& scene : scenes_) {
        if (!mentions(scene.name + ' ' + scene.title, typed_)) continue;
        if (!best_match || scene.name == typed_) best_match = scene.name;
        if (group == nullptr || *group != scene.group) heading(scene.group);
        group = &scene.group;
        if (show_scene(scene)) chosen = scene.name;
    }
    ImGui::EndChild();
    std::error_code error;
    if (is_entered) chosen = fs::is_regular_file(typed_, error) ? typed_ : best_match.value_or(typed_);
    if (!chosen) return;
    bench_.open(*chosen);
    kind_ = Kind::none;
}

void Dialogs::show_save() {
    focus_field();
    bool is_entered = text_field("##file", typed_);
    const std::string extension = extension_of(typed_);
    for (const auto& [format, meaning] : save_formats) {
        if (choice(format, extension == format)) typed_ = fs::path(typed_).replace_extension(format).string();
        ImGui::SameLine(em(6));
        faint(meaning);
    }
    std::error_code error;
    faint("In " + fs::absolute(fs::path(typed_).parent_path() / ".", error).lexically_normal().string());
    const bool is_warned = !typed_.empty() && typed_ == path_to_replace_;
    if (is_warned) heading("There is a file of that name. Save again to replace it.");
    is_entered = button(is_warned ? "Replace" : "Save", "", !typed_.empty()) || is_entered;
    ImGui::SameLine();
    if (!is_entered || typed_.empty()) return;
    const std::vector<std::string> inputs = bench_.status().experiment->scene.files();
    const bool is_refused = std::ranges::any_of(
        inputs, [&](const std::string& input) { return fs::equivalent(input, typed_, error); });
    if (!is_warned && !is_refused && fs::exists(typed_, error)) {
        path_to_replace_ = typed_;
        is_new_ = true;
        return;
    }
    if (extension == ".png" && !is_refused) {
        screenshot = typed_;
    } else {
        bench_.save(typed_);
    }
    kind_ = Kind::none;
}

void Dialogs::show_quit() {
    wrapped(
        "What you did is not saved. If a restart, a reload or another scene took its place, Undo brings it "
        "back.");
    should_quit = should_quit || button("Quit anyway (Q)", "");
    ImGui::SameLine();
    if (button("Save...", "")) start(Kind::save);
    ImGui::SameLine();
}

void Dialogs::show() {
    if (kind_ == Kind::none) return;
    const std::array titles{"", "Choose a scene", "Save", "Controls", "Quit"};
    const ImVec2 window = ImGui::GetIO().DisplaySize;
    const float width = std::min(em(kind_ == Kind::open ? 42 : 30), window.x);
    ImGui::SetNextWindowPos({window.x / 2, window.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({width, kind_ == Kind::open ? 0.85F * window.y : 0});
    ImGui::SetNextWindowSizeConstraints({0, 0}, window);
    if (is_new_) ImGui::SetNextWindowFocus();
    ImGui::Begin(titles[index_of(kind_)], nullptr,
                 ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoCollapse);
    switch (kind_) {
        case Kind::open: show_open(); break;
        case Kind::save: show_save(); break;
        case Kind::quit: show_quit(); break;
        default: show_help();
    }
    if (button(kind_ == Kind::help ? "Close" : "Cancel", "Esc")) kind_ = Kind::none;
    ImGui::End();
}

}  // namespace meristem::detail
