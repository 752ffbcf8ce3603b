#pragma once

#include <meristem/rules/detail/radiation/light_field.h>

namespace meristem::detail::radiation {

/// Refuses a grid that is too fine for the memory, with InvalidInput that names a cell which would do.
class MemoryCheck {
public:
    /// Judges by a sample of the limbs of these changes, before any cell is made. It refuses only what surely
    /// would not fit.
    MemoryCheck(std::span<const ChunkChange> changes, const LightField& field, const WorldView& world);

    /// While they come in: refuses if there is no room for twice the cells that have come since the last
    /// call.
    void check_growth();

private:
    struct Need {
        double cells = 0.0;
        double bytes = 0.0;
    };
    /// Small parts may share their cells, or each have its own.
    enum class Guess { least, most };

    void add(const PlantView& plant, Slot slot);
    void include(const Vec3& point, double margin);
    /// For all plants.
    [[nodiscard]] Need need_at(double cell, Guess guess) const;
    [[nodiscard]] double bytes_held() const;
    [[noreturn]] void refuse(double room) const;

    const LightField& field_;
    Sketch sample_{Sketch::Purpose::measuring};
    double limbs_for_each_ = 1.0;
    Vec3 low_{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Vec3 high_{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    double held_ = bytes_held();
};

}  // namespace meristem::detail::radiation
