#pragma once

#include <meristem/rules/detail/radiation/body_store.h>

// Gives limbs their light.
namespace meristem::detail::radiation {

/// For RuleBuilder::leave_to_system: the rule's limbs get what their leaves absorb in this attribute.
struct AbsorbedRequest {
    AttributeId attribute{};
};

/// What expressions can read of a limb, as radiation.NAME.
enum class Value : std::uint8_t {
    sky,
    sunlit,
    on_shaded,
    on_sunlit,
    leaf_area,
    daytime,
    bright_x,
    bright_y,
    bright_z,
    absorbed
};

struct ValueText {
    const char* name;
    const char* meaning;
};
inline constexpr std::array<ValueText, index_of(Value::absorbed)> value_texts{{
    {"sky", "The share of the open sky's light that a level surface would get at the limb"},
    {"sunlit", "The share of its leaves that the beam reaches"},
    {"on_shaded", "The light that falls on a unit of area of its shaded leaves"},
    {"on_sunlit", "The same for its sunlit leaves"},
    {"leaf_area", "The area of the leaves that this light is for"},
    {"daytime", "The share of the tick for which the sun is up"},
    {"bright_x", "The direction from which most light comes, of length 1"},
    {"bright_y", "Its upward part"},
    {"bright_z", "Its southward part"},
}};

/// All that limbs' values depend on, besides the field.
struct Daylight {
    BySource<double> brightness{};
    double daytime = 1.0;
    double absorptance = 1.0;

    /// From what there is for light of 1.
    template <class Number>
    [[nodiscard]] double brighten(const BySource<Number>& unit) const {
        return brightness[of_sky] * unit[of_sky] + brightness[of_beam] * unit[of_beam];
    }
    /// Of length 1; zero where no light comes from. In the dark, as if the sources shone.
    [[nodiscard]] Vec3 brightest_in(const View& view) const;

    friend bool operator==(const Daylight&, const Daylight&) = default;
};

/// One attribute that a plant wants to have set.
struct Order {
    Value value{};
    AttributeId attribute{};
    std::optional<RuleId> rule{};
    std::vector<bool> kinds{};  ///< Which of them the rule covers. Without a rule, it is for all limbs.

    [[nodiscard]] bool covers(KindId kind) const {
        return index_of(kind) < kinds.size() && kinds[index_of(kind)];
    }

    friend bool operator==(const Order&, const Order&) = default;
};

class Delivery {
public:
    /// Notes what the plant wants, and watches it.
    void add_plant(const PlantView& plant, const WorldView& world);
    void remove_plant(PlantId id) { orders_.erase(id); }
    [[nodiscard]] bool is_wanted(PlantId id, Value value) const;
    /// Whether limbs that draw nothing need values too.
    [[nodiscard]] bool senses(PlantId id) const;

    /// To limbs that have changed, those in cells that have been relit if `has_traced`, and all if the
    /// daylight is new.
    void deliver(BodyStore& store, const LightField& field, const Daylight& daylight, bool has_traced,
                 const WorldView& world);

private:
    /// Plants that follow one another mostly share theirs.
    std::map<PlantId, std::shared_ptr<const std::vector<Order>>> orders_;
    std::optional<Daylight> delivered_;
};

}  // namespace meristem::detail::radiation
