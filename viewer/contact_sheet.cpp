#include <meristem/viewer/contact_sheet.h>
#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/offscreen.h>
#include <meristem/viewer/detail/png.h>

#include <osgDB/Registry>

#include <sstream>

namespace meristem {

struct Portraitist::State {
    explicit State(const ImageSize& size) : screen(size.width, size.height) {}

    detail::Offscreen screen;
    detail::WorldSceneGraph picture;
};

Portraitist::Portraitist(const ImageSize& size) {
    check_size(size);
    state_ = std::make_unique<State>(size);
}

Portraitist::~Portraitist() = default;

std::string Portraitist::draw(const Scene& scene, World& world, const std::string& caption) {
    detail::prepare_colouring(world, scene.colour_by());
    state_->picture.take_contents(detail::WorldSceneGraph(scene.colour_by()));
    state_->picture.add_all(world);
    detail::FrameSettings settings;
    settings.follow(scene.lighting(), world.time(), world.sun());
    detail::FramebufferRenderer& renderer = state_->screen.renderer();
    renderer.set_caption(caption);
    state_->screen.prepare(state_->picture, scene.camera(), settings);
    renderer.draw();
    std::ostringstream png;
    png.exceptions(std::ios::badbit);
    detail::write_png(*renderer.read_pixels(), std::nullopt, png);
    return png.str();
}

void check_contact_sheet(std::size_t count, const ImageSize& each) {
    constexpr double most_pixels = 250e6;
    if (static_cast<double>(count) * each.width * each.height > most_pixels)
        throw InvalidInput("a contact sheet can have at most 250 million pixels; give it a smaller --size");
}

void write_contact_sheet(std::span<const std::string_view> pictures, const ImageSize& each,
                         std::ostream& out) {
    check_contact_sheet(pictures.size(), each);
    const int count = std::max(static_cast<int>(pictures.size()), 1);
    const auto columns = static_cast<int>(std::ceil(std::sqrt(count)));
    const int rows = (count + columns - 1) / columns;
    const osg::ref_ptr<osg::Image> sheet = new osg::Image;
    sheet->allocateImage(columns * (each.width + 1) - 1, rows * (each.height + 1) - 1, 1, GL_RGB,
                         GL_UNSIGNED_BYTE);
    std::fill_n(sheet->data(), sheet->getTotalSizeInBytes(), 255);
    const osgDB::ReaderWriter* png = osgDB::Registry::instance()->getReaderWriterForExtension("png");
    for (int i = 0; i < std::ssize(pictures) && png != nullptr; ++i) {
        std::istringstream in{std::string(pictures[static_cast<std::size_t>(i)])};
        if (in.str().empty()) continue;
        const osg::ref_ptr<osg::Image> picture = png->readImage(in).takeImage();
        if (!picture || picture->s() != each.width || picture->t() != each.height)
            throw std::runtime_error("a picture of the contact sheet cannot be read");
        sheet->copySubImage(i % columns * (each.width + 1), (rows - 1 - i / columns) * (each.height + 1), 0,
                            picture);
    }
    detail::write_png(*sheet, std::nullopt, out);
}

}  // namespace meristem
