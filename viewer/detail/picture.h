#pragma once

#include <meristem/framework/detail/id_vector.h>
#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/instances.h>
#include <meristem/viewer/detail/picture_update.h>

#include <osg/Group>
#include <osg/Uniform>

#include <array>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

/// The scene graph of a world's plants, kept up to date from change sets.
class Picture {
public:
    /// With a name, parts take their colour from that attribute, as updates then have to give it.
    explicit Picture(std::string colour_by = {});

    [[nodiscard]] osg::Group* node() const { return node_; }
    [[nodiscard]] const Instances& instances(Form form) const { return instances_[index_of(form)]; }

    [[nodiscard]] const std::string& colour_by() const { return colour_by_; }
    /// The least and greatest value that the colours stand for; nothing if no limb has the attribute.
    [[nodiscard]] std::optional<std::pair<double, double>> value_range() const;

    /// Returns the number of limbs whose transforms it wrote.
    std::size_t apply(const PictureUpdate& update);
    /// Fills an empty picture.
    void add_all(const World& world);
    /// From 0, which shows the state before the last update, to 1, which shows the state after it.
    void set_progress(float progress) { progress_->set(progress); }

    /// Holds everything shown. It shrinks only now and then, or with `fit_bounds`.
    [[nodiscard]] const osg::BoundingBox& bounds() const { return bounds_; }
    void fit_bounds();
    /// The nearest viewpoint in that direction that shows everything.
    [[nodiscard]] Viewpoint framing(const osg::Vec3d& direction, double aspect) const;

private:
    struct Handle {
        Form form = Form::tube;
        InstanceId id{};
    };

    struct Shown {
        std::vector<Handle> parts;
        Vec3 tip;
        Serial serial{};
        std::optional<float> value{};
    };

    Shown& shown(LimbId limb);
    void hide_parts(Shown& limb, std::size_t first);
    void write(const LimbLook& look, const PictureUpdate& update);
    void write(Shown& shown, std::span<const Part> parts, bool colour_only,
               const std::optional<Colour>& tint);
    void write_insects(const PictureUpdate& update);
    void set_value(Shown& limb, std::optional<double> value);
    void choose_detail();
    [[nodiscard]] std::size_t part_count() const;

    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    osg::ref_ptr<osg::Group> shadows_ = new osg::Group;
    osg::ref_ptr<osg::Uniform> stamp_uniform_ = new osg::Uniform("stamp", 0.0F);
    osg::ref_ptr<osg::Uniform> progress_ = new osg::Uniform("progress", 1.0F);
    osg::ref_ptr<osg::Uniform> range_uniform_ = new osg::Uniform("value_range", osg::Vec2());
    std::array<Instances, 5> instances_{Instances(Form::tube), Instances(Form::blade), Instances(Form::ovoid),
                                        Instances(Form::petal), Instances(Form::box)};
    std::string colour_by_;
    std::multiset<float> values_;
    double value_offset_ = 0.0;
    IdVector<PlantId, IdVector<Slot, Shown>> limbs_;
    std::map<InsectId, Shown> insects_;
    Shown props_;
    float stamp_ = 0;
    osg::BoundingBox bounds_;
    std::size_t writes_since_fit_ = 0;
};

}  // namespace meristem::detail
