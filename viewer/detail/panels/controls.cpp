// What keys and the pointer do outside the panels.

#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/panels/panels.h>
#include <meristem/viewer/detail/panels/widgets.h>

namespace meristem::detail {

using Key = osgGA::GUIEventAdapter;

void Panels::follow_pointer() {
    constexpr float least_drag = 4;
    const ImGuiIO& io = ImGui::GetIO();
    const auto width = static_cast<double>(area_.size.width);
    const auto height = static_cast<double>(area_.size.height);
    const bool is_free =
        !io.WantCaptureMouse && ImGui::IsMousePosValid() && dialogs.kind() == Dialogs::Kind::none;
    const Ray ray =
        ray_through({bench_.orbit.viewpoint(), width / height, height}, 2 * (io.MousePos.x + 0.5) / width - 1,
                    1 - 2 * (io.MousePos.y + 0.5 - area_.top) / height);
    const bool is_orbiting = is_free && ImGui::IsMouseDragging(ImGuiMouseButton_Left, least_drag);
    const bool is_panning =
        is_free && (io.MouseDown[ImGuiMouseButton_Right] || io.MouseDown[ImGuiMouseButton_Middle]);
    if (io.MouseDelta.x != 0 || io.MouseDelta.y != 0) {
        if (is_orbiting) bench_.orbit.turn(io.MouseDelta.x / height, -io.MouseDelta.y / height);
        if (is_panning && !ImGui::IsMouseClicked(ImGuiMouseButton_Right))
            bench_.orbit.pan(io.MouseDelta.x / height, -io.MouseDelta.y / height);
    }
    if (is_free && io.MouseWheel != 0) bench_.orbit.zoom(std::pow(0.89, io.MouseWheel), ray.direction);

    const bool is_pointing = is_free && !is_orbiting && !is_panning;
    has_new_marks_ = tools_.point(is_pointing ? std::optional(ray) : std::nullopt,
                                  std::exchange(has_new_picture_, false)) ||
                     has_new_marks_;
    if (is_pointing && !tools_.prospect().empty()) ImGui::SetTooltip("%s", tools_.prospect().c_str());
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) is_clicking_ = is_free;
    is_clicking_ = is_clicking_ && !is_orbiting;
    if (!ImGui::IsMouseReleased(ImGuiMouseButton_Left) || !std::exchange(is_clicking_, false)) return;
    tools_.click();
    shows_limb_next_ = tools_.tool == Tool::inspect && bench_.selection();
}

void Panels::quit() {
    if (bench_.has_unsaved_work() && dialogs.kind() != Dialogs::Kind::quit)
        return dialogs.start(Dialogs::Kind::quit);
    dialogs.should_quit = true;
}

void Panels::start_walking() {
    if (!bench_.orbit.is_walking())
        bench_.orbit.start_walking(bench_.picture(), bench_.lighting.setting.metre);
}

void Panels::release(const KeyStroke& stroke) {
    held_keys_.erase(stroke.key);
    is_running_ = stroke.with_shift;
}

void Panels::stride(double seconds) {
    constexpr double eye_heights_a_second = 1.3;
    const double length = eye_heights_a_second * seconds * (is_running_ ? 3 : 1);
    const auto share = [&](int key) {
        return held_keys_.contains(key) || tapped_keys_.contains(key) ? length : 0;
    };
    if (!held_keys_.empty() || !tapped_keys_.empty())
        bench_.orbit.step(share('w') - share('s'), share('d') - share('a'));
    tapped_keys_.clear();
}

void Panels::go_to_limb(int key) {
    const std::optional<LimbReport>& limb = bench_.status().limb;
    if (!limb) return;
    if (key == Key::KEY_Down && limb->parent) bench_.select(limb->parent->id);
    if (key == Key::KEY_Up && !limb->children.empty()) bench_.select(limb->children.front().id);
    if (key == Key::KEY_Tab && limb->next_sibling) bench_.select(limb->next_sibling);
    if (key == Key::KEY_Delete) bench_.act(CutLimb{{limb->self.id.plant, limb->self.id.serial}});
}

void Panels::press_with_control(int key, bool shift) {
    if (key == 'z' && !shift) bench_.undo();
    if (key == 'y' || (key == 'z' && shift)) bench_.redo();
    if (key == 'o') dialogs.start(Dialogs::Kind::open);
    if (key == 's') dialogs.start(Dialogs::Kind::save);
    if (key == 'q') quit();
}

// Signs and digits need Shift on some keyboards and not on others.
void Panels::press_sign(const KeyStroke& stroke) {
    const int key = stroke.key;
    const char sign = stroke.text.size() == 1 ? stroke.text[0] : '\0';
    if (sign >= '1' && sign <= '5') tools_.tool = static_cast<Tool>(sign - '1');
    if (sign == '+' || sign == '=') bench_.set_pace(2 * bench_.pace());
    if (sign == '-') bench_.set_pace(bench_.pace() / 2);
    if (sign == '.' || key == Key::KEY_Right) bench_.step();
    if (sign == ',' || key == Key::KEY_Left) bench_.step_back();
}

void Panels::press(const KeyStroke& stroke) {
    const int key = stroke.key;
    const bool shift = stroke.with_shift;
    is_running_ = shift;
    if (dialogs.kind() != Dialogs::Kind::none) {
        if (key == 'q' && dialogs.kind() == Dialogs::Kind::quit) quit();
        if (key == Key::KEY_Escape) dialogs.start(Dialogs::Kind::none);
        return;
    }
    if (ImGui::GetIO().WantTextInput) return;
    if (stroke.with_control) return press_with_control(key, shift);
    press_sign(stroke);
    switch (key) {
        case Key::KEY_Space: bench_.toggle(); break;
        case 'r': bench_.restart(shift); break;
        case 'g': bench_.regrow(); break;
        case 'f': bench_.orbit.resume_framing(); break;
        case 'c': bench_.cycle_colouring(shift ? -1 : 1); break;
        case 'n': bench_.colour_by(""); break;
        case 'h': bench_.colour_by(bench_.picture().colour_by() == what_changed ? "" : what_changed); break;
        case 'l': preferences.with_leaves = !preferences.with_leaves; break;
        case 'p': is_hidden_ = !is_hidden_; break;
        case Key::KEY_F1: dialogs.start(Dialogs::Kind::help); break;
        case Key::KEY_F12: dialogs.screenshot = dialogs.free_name(".png"); break;
        case Key::KEY_Escape:
            if (bench_.notice && bench_.notice->is_error) return bench_.notice.reset();
            if (std::exchange(tools_.tool, Tool::inspect) == Tool::inspect) quit();
            break;
        case 'q': quit(); break;
        case 'w':
        case 'a':
        case 's':
        case 'd':
            if (key == 'w') start_walking();
            held_keys_.insert(key);
            tapped_keys_.insert(key);
            break;
        case 'm': bench_.lighting.setting.figure = !bench_.lighting.setting.figure; break;
        default: go_to_limb(key);
    }
}

}  // namespace meristem::detail
