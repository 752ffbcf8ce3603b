#pragma once

#include <meristem/viewer/detail/picture.h>

#include <osgGA/OrbitManipulator>

namespace meristem::detail {

/// Orbits with the left button, pans with the right or middle one, and zooms with the wheel. Until the
/// user pans or zooms, it keeps the growing plants in sight.
class OrbitCamera final : public osgGA::OrbitManipulator {
public:
    OrbitCamera();

    /// Has +y be up. Call it once a viewer has taken the camera, which sets its own idea of up.
    void stand_upright();
    /// Stays there until the user moves it, or resumes framing.
    void stand_at(const Viewpoint& viewpoint);
    void resume_framing() { framing_ = true; }
    /// Eases towards the framing of the picture. True if the camera moved.
    bool follow(const Picture& picture, double aspect, double seconds);
    [[nodiscard]] Viewpoint viewpoint() const;

protected:
    bool performMovementLeftMouseButton(double seconds, double dx, double dy) override;
    bool performMovementMiddleMouseButton(double seconds, double dx, double dy) override;
    bool performMovementRightMouseButton(double seconds, double dx, double dy) override;
    void zoomModel(float amount, bool push_forward) override;

private:
    double aspect_ = 1.0;
    bool framing_ = true;
    bool orbited_ = false;
    bool placed_ = false;
};

}  // namespace meristem::detail
