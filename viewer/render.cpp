#include <meristem/framework/errors.h>
#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/offscreen.h>
#include <meristem/viewer/detail/png.h>
#include <meristem/viewer/render.h>

#include <fmt/format.h>

#include <chrono>

namespace meristem {

void check_size(const ImageSize& size) {
    constexpr int longest_side = 8192;
    if (std::min(size.width, size.height) < 1 || std::max(size.width, size.height) > longest_side) {
        throw InvalidInput(fmt::format("a picture's sides must be from 1 to {} pixels", longest_side));
    }
}

struct Renderer::State {
    explicit State(const ImageSize& size) : offscreen(size.width, size.height) {}

    template <class Update>
    FrameCost frame(const World& world, Update update) {
        settings.follow(lighting, world.time(), world.sun());
        const auto start = std::chrono::steady_clock::now();
        const std::size_t transforms = update();
        const auto elapsed = [&] {
            return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
                .count();
        };
        const PlantsDrawn plants = offscreen.prepare(picture, camera, settings);
        const double updating = elapsed();
        offscreen.renderer().draw();
        return {elapsed(), transforms, updating, plants};
    }

    detail::Offscreen offscreen;
    detail::WorldSceneGraph picture;
    std::string colour_by;
    std::optional<Camera> camera;
    Lighting lighting;
    detail::FrameSettings settings;
};

Renderer::Renderer(const ImageSize& size) {
    check_size(size);
    state_ = std::make_unique<State>(size);
}

Renderer::~Renderer() = default;

void Renderer::colour_by(World& world, const std::string& name) {
    detail::prepare_colouring(world, name);
    state_->colour_by = name;
}

void Renderer::look_from(const std::optional<Camera>& camera) {
    if (camera) camera->check();
    state_->camera = camera;
}

void Renderer::set_full_detail(bool full_detail) {
    state_->settings.full_detail = full_detail;
}

void Renderer::set_quality(Quality quality) {
    state_->settings.quality = quality;
}

void Renderer::set_lighting(const Lighting& lighting) {
    lighting.check();
    state_->lighting = lighting;
}

FrameCost Renderer::draw(const World& world) {
    return state_->frame(world, [&] {
        state_->picture.take_contents(detail::WorldSceneGraph(state_->colour_by));
        state_->picture.add_all(world);
        return world.limb_count();
    });
}

FrameCost Renderer::draw_changes(const World& world) {
    return state_->frame(world, [&] { return state_->picture.follow(world); });
}

void Renderer::write_png(std::ostream& out) const {
    detail::write_png(*state_->offscreen.renderer().read_pixels(), std::nullopt, out);
}

void Renderer::write_png(const Provenance& provenance, std::ostream& out) const {
    detail::write_png(*state_->offscreen.renderer().read_pixels(), provenance, out);
}

}  // namespace meristem
