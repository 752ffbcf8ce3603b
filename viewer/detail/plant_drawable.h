#pragma once

#include <meristem/viewer/detail/axes.h>
#include <meristem/viewer/detail/plant_geometry.h>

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

    using Entry = PicturedLimb;

    /// Sums over its pieces and limbs.
    struct Tally {
        std::ptrdiff_t stout_pieces = 0;
        std::ptrdiff_t blades = 0;
        std::ptrdiff_t woody_limbs = 0;
        std::ptrdiff_t roots = 0;
    };

    /// Returns the number of limbs whose transforms it wrote.
    std::size_t apply(const PlantUpdate& update, float stamp);

    /// Some are not shown.
    [[nodiscard]] std::span<const WorldPart> pieces() const { return pieces_; }
    [[nodiscard]] const PicturedLimbs& entries() const { return entries_; }
    [[nodiscard]] std::span<const WorldPart> pieces_of(const Entry& limb) const {
        return pieces().subspan(limb.first, limb.count);
    }
    [[nodiscard]] std::size_t piece_count() const { return piece_count_; }
    /// The side of a square of the pieces' mean area.
    [[nodiscard]] double piece_size() const;
    [[nodiscard]] const Tally& tally() const { return tally_; }
    [[nodiscard]] const Dress& dress(MaterialId material) const { return dresses_[material]; }
    [[nodiscard]] bool has_needles() const;
    [[nodiscard]] const osg::Vec3& foot() const { return foot_; }
    /// How much wider the foot is than the trunk.
    [[nodiscard]] float flare() const { return flare_; }
    /// Of the thickest shaft that starts from the ground.
    [[nodiscard]] float trunk_radius() const;
    [[nodiscard]] Axes axes() const { return {entries_, pieces_, foot_}; }
    /// The least and greatest value of its limbs, if they have any.
    [[nodiscard]] std::optional<osg::Vec2> value_range() const;

    /// Holds every piece. It shrinks only once the figure has changed enough, or with `fit_bounds`.
    [[nodiscard]] const osg::BoundingBox& bounds() const { return bounds_; }
    void fit_bounds();

    [[nodiscard]] Mark mark() const { return static_cast<Mark>(change_); }
    /// Whether a few hundredths of its area have come, gone, moved by their own size or changed colour.
    [[nodiscard]] bool has_changed_enough_since(Mark mark) const;

    /// Makes or frees instances, unless it has that share already.
    void set_solid(Solid share);
    [[nodiscard]] PlantGeometry& geometry() { return geometry_; }
    [[nodiscard]] const PlantGeometry& geometry() const { return geometry_; }

private:
    Entry& entry(Slot slot);
    /// These three add the limbs whose children have changed.
    void remove(std::span<const Slot> slots, std::vector<Slot>& bearers);
    void adopt(Slot slot, Slot parent, std::vector<Slot>& bearers);
    /// Returns the place that each look grows out of.
    std::vector<osg::Vec3> link_up(const PlantUpdate& update, std::vector<Slot>& bearers);
    void write(Entry& limb, std::span<const WorldPart> pieces, std::span<const MaterialId> materials);
    void take_look(const LimbAppearance& look);
    void resize(Entry& limb, std::uint32_t count);
    void hide(std::size_t index);
    void count(const WorldPart& piece, std::ptrdiff_t sign);
    [[nodiscard]] std::vector<MaterialId> take_materials(std::span<const Material> materials);
    void update_geometry(const PlantUpdate& update, std::span<const osg::Vec3> origins,
                         std::span<const Slot> bearers, float stamp);
    template <class Visit>
    void for_each_drawn(Slot slot, Visit visit) const;

    std::vector<WorldPart> pieces_;
    std::map<std::uint32_t, std::vector<std::uint32_t>> free_runs_;  ///< Their first pieces, by their length.
    PicturedLimbs entries_;
    std::vector<Material> materials_;
    IdVector<MaterialId, Dress> dresses_;
    PlantGeometry geometry_;

    std::size_t piece_count_ = 0;
    double area_ = 0.0;
    double changed_area_ = 0.0;  ///< In the update under way.
    std::uint64_t change_ = 0;   ///< In all, in billionths of the figure's area.
    Mark fitted_{};
    bool is_fitted_ = true;
    osg::BoundingBox bounds_;
    Tally tally_;
    osg::Vec3 foot_;
    float flare_ = 0;
    Slot flared_{};  ///< The limb that has given it.
    mutable std::optional<std::optional<osg::Vec2>> known_range_;
};

}  // namespace meristem::detail
