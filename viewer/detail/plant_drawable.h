#pragma once

#include <meristem/viewer/detail/instances.h>
#include <meristem/viewer/detail/scene_graph_update.h>

#include <osg/BoundingBox>

#include <map>
#include <optional>
#include <span>

namespace meristem::detail {

/// The range of values that holds both.
[[nodiscard]] inline osg::Vec2 widened(const std::optional<osg::Vec2>& range, const osg::Vec2& other) {
    return range ? osg::Vec2(std::min(range->x(), other.x()), std::max(range->y(), other.y())) : other;
}

/// All the pieces of one plant, or of the insects, or of the props. Only while it is drawn as geometry does
/// it also hold them as instances.
class PlantDrawable {
public:
    /// A point in its history.
    enum class Mark : std::uint64_t {};

    /// One limb or insect.
    struct Entry {
        Serial serial{};  ///< The default for a slot that is free.
        Slot parent{};
        std::uint32_t first = 0;
        std::uint32_t count = 0;
        osg::Vec3 base{};
        osg::Vec3 tip{};
        std::optional<float> value{};
    };

    /// Returns the number of limbs whose transforms it wrote.
    std::size_t apply(const PlantUpdate& update, float stamp);

    /// Some are not shown.
    [[nodiscard]] std::span<const WorldPart> pieces() const { return pieces_; }
    [[nodiscard]] const IdVector<Slot, Entry>& entries() const { return entries_; }
    [[nodiscard]] std::span<const WorldPart> pieces_of(const Entry& limb) const {
        return pieces().subspan(limb.first, limb.count);
    }
    [[nodiscard]] std::size_t piece_count() const { return piece_count_; }
    /// The side of a square of the pieces' mean area.
    [[nodiscard]] double piece_size() const;
    [[nodiscard]] double foot_height() const { return foot_height_; }
    /// The least and greatest value of its limbs, if they have any.
    [[nodiscard]] std::optional<osg::Vec2> value_range() const;

    /// Holds every piece. It shrinks only once the figure has changed enough, or with `fit_bounds`.
    [[nodiscard]] const osg::BoundingBox& bounds() const { return bounds_; }
    void fit_bounds();

    [[nodiscard]] Mark mark() const { return static_cast<Mark>(change_); }
    /// Whether a few hundredths of its area have come, gone, moved by their own size or changed colour.
    [[nodiscard]] bool has_changed_enough_since(Mark mark) const;

    /// Nothing frees its instances.
    void set_detail(std::optional<Detail> detail);
    /// Null unless it has a detail.
    [[nodiscard]] const Instances* instances(Form form) const {
        return instances_.empty() ? nullptr : &instances_[index_of(form)];
    }

private:
    Entry& entry(Slot slot);
    void write(Entry& limb, std::span<const WorldPart> pieces, bool colour_only, float stamp);
    void resize(Entry& limb, std::uint32_t count);
    void hide(std::size_t index);

    std::vector<WorldPart> pieces_;
    std::map<std::uint32_t, std::vector<std::uint32_t>> free_runs_;  ///< Their first pieces, by their length.
    IdVector<Slot, Entry> entries_;
    std::vector<Instances> instances_;     ///< One for each form, or none.
    std::vector<InstanceId> instance_of_;  ///< For each piece, while there are instances.

    std::size_t piece_count_ = 0;
    double area_ = 0.0;
    double changed_area_ = 0.0;  ///< In the update under way.
    std::uint64_t change_ = 0;   ///< In all, in billionths of the figure's area.
    Mark fitted_{};
    bool is_fitted_ = true;
    osg::BoundingBox bounds_;
    double foot_height_ = 0.0;
    mutable std::optional<std::optional<osg::Vec2>> known_range_;
};

}  // namespace meristem::detail
