#pragma once

#include <meristem/framework/colour.h>
#include <meristem/framework/geometry.h>
#include <meristem/framework/ids.h>
#include <meristem/framework/kind.h>
#include <meristem/framework/limb_list.h>
#include <meristem/framework/sketch.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace meristem {

class Plant;

namespace detail {

class LimbPool;
class PlantStore;

/// Where a plant keeps its limbs' relatives, by slot. With it, `parent` and `next` need no call into the
/// library, which would take longer than most rules' own work.
struct Relatives {
    const Slot* parents = nullptr;
    const Slot* nexts = nullptr;
    const std::uint32_t* levels = nullptr;
    const std::byte* objects = nullptr;  ///< A pointer to each, `stride` bytes apart.
    std::uint32_t stride = 0;
    std::uint32_t slot_count = 0;

    [[nodiscard]] const Limb* limb(Slot slot) const {
        return *reinterpret_cast<const Limb* const*>(objects + static_cast<std::size_t>(slot) * stride);
    }
    [[nodiscard]] const Limb* parent_of(Slot slot) const {
        return limb(parents[static_cast<std::size_t>(slot)]);
    }
    [[nodiscard]] const Limb* next_of(Slot slot) const { return limb(nexts[static_cast<std::size_t>(slot)]); }
};

}  // namespace detail

/// One lasting piece of a plant. It starts at its parent's tip and runs `length` along its heading.
///
/// The plant owns its limbs, and replaces the object when a limb changes kind: keep a LimbId rather than
/// a reference. A subclass must be default-constructible, cannot call these methods from its constructor,
/// and keeps all of its state in the attributes that its `describe` declares.
///
/// Setters throw InvalidInput for a value that is not finite and for a negative size.
class Limb {
public:
    Limb() = default;
    Limb(const Limb&) = delete;
    Limb& operator=(const Limb&) = delete;
    virtual ~Limb() = default;

    static void describe(Kind<Limb>& kind);

    /// @name Identity
    /// @{
    [[nodiscard]] LimbId id() const;
    [[nodiscard]] const Plant& plant() const;
    [[nodiscard]] const std::string& kind() const;
    /// True for the limb's own kind and for every kind that it extends.
    [[nodiscard]] bool is(std::string_view kind) const;
    /// Time since birth, which a change of kind does not reset.
    [[nodiscard]] double age() const;
    /// @}

    /// @name Relatives
    /// @{
    [[nodiscard]] int level() const;  ///< The root is 1.
    [[nodiscard]] int order() const;  ///< The trunk is 0, and each lateral adds 1.
    [[nodiscard]] bool is_lateral() const;
    /// Null for a root.
    [[nodiscard]] const Limb* parent() const { return owner()->parent_of(slot_); }
    /// The one straight child, or null.
    [[nodiscard]] const Limb* next() const { return owner()->next_of(slot_); }
    [[nodiscard]] std::size_t child_count() const;
    [[nodiscard]] LimbList children() const;
    [[nodiscard]] LimbList laterals() const;
    [[nodiscard]] LimbList siblings() const;
    [[nodiscard]] LimbList ancestors() const;  ///< From the parent down to the root.
    [[nodiscard]] LimbList subtree() const;    ///< This limb and all it bears, parents first.
    /// @}

    /// @name Pose in the world, as of the end of the last tick
    /// @{
    [[nodiscard]] Vec3 base() const;
    [[nodiscard]] Vec3 tip() const;
    [[nodiscard]] Vec3 heading() const;
    [[nodiscard]] Rotation orientation() const;
    /// @}

    /// @name Size and direction
    /// @{
    [[nodiscard]] double length() const;
    [[nodiscard]] double radius() const;
    [[nodiscard]] Angles angles() const;
    void set_length(double length);
    void set_radius(double radius);
    void set_angles(const Angles& angles);
    void scale_length(double factor);
    void scale_radius(double factor);
    void scale(double factor);  ///< Both length and radius.
    /// @}

    /// @name Colour
    /// @{
    [[nodiscard]] Colour colour() const;
    void set_colour(const Colour& colour);
    /// Moves the colour the fraction `amount` of the way to `target`.
    void blend_colour(const Colour& target, double amount);
    /// @}

    /// @name Foliage: leaves drawn along this limb, which are not limbs themselves
    /// @{
    [[nodiscard]] bool has_leaves() const;
    [[nodiscard]] int leaf_count() const;
    [[nodiscard]] double leaf_size() const;
    [[nodiscard]] Colour leaf_colour() const;
    /// The area of one side of all the blades that it draws: its foliage, or a leaf's own.
    [[nodiscard]] double leaf_area() const;
    void add_leaves(int count);
    void drop_leaves();
    void set_leaf_size(double size);
    void scale_leaves(double factor);
    void set_leaf_colour(const Colour& colour);
    /// @}

    /// @name Any attribute by name, whether declared in C++ or in a scene
    /// `get` and `set` throw InvalidInput if the limb's kind lacks it.
    /// @{
    [[nodiscard]] bool has(std::string_view attribute) const;
    [[nodiscard]] double get(std::string_view attribute) const;
    void set(std::string_view attribute, double value);
    /// @}

    /// Describes the limb's appearance: a cylinder and its foliage, unless overridden. It may depend on
    /// the limb's id and on its own attributes that affect shape or colour, and on nothing else.
    virtual void draw(Sketch& sketch) const;

    /// If it bears more, these stand for them all.
    static constexpr int most_leaves_drawn = 200;

protected:
    void draw_foliage(Sketch& sketch) const;

private:
    friend class detail::LimbPool;
    friend class detail::PlantStore;

    [[nodiscard]] detail::Relatives* owner() const {
        return *reinterpret_cast<detail::Relatives* const*>(reinterpret_cast<const std::byte*>(this) -
                                                            depth_);
    }

    Slot slot_{};
    /// Bytes from the start of its block of memory, where its plant's address is. That takes half the room.
    std::uint32_t depth_ = 0;
};

}  // namespace meristem
