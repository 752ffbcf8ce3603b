#pragma once

#include <meristem/viewer/detail/painter.h>

#include <osg/Texture2D>

#include <memory>
#include <optional>

namespace meristem::detail {

/// One texture that holds many paintings, in shelves. Only new ones are uploaded.
class Atlas {
public:
    static constexpr int side = 4096;

    struct Spot {
        int x = 0;
        int y = 0;
        int width = 0;
        int height = 0;
    };

    Atlas();

    [[nodiscard]] osg::Texture2D* texture() const { return texture_; }

    /// In `former` if it fits there. Nothing if the atlas is full.
    [[nodiscard]] std::optional<Spot> place(std::shared_ptr<const Painting> painting,
                                            const std::optional<Spot>& former);
    /// Frees every spot.
    void clear();

private:
    class Uploads;

    osg::ref_ptr<osg::Texture2D> texture_ = new osg::Texture2D;
    Uploads* uploads_;           ///< The texture owns it.
    std::vector<Spot> shelves_;  ///< What is left of each.
    int top_ = 0;
};

}  // namespace meristem::detail
