#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/program.h>

#include <map>

namespace meristem::detail {

/// How a scene wants its history recorded.
struct ExtrusionPlan {
    /// The outputs of a program in `looks`.
    enum Output : std::size_t { red, green, blue, value, height };

    Location where;
    Tick every = 1;
    std::optional<double> speed;
    double duration = 1.0;  ///< Of a run, for when no speed is given.
    /// For a curved time axis: x, y, z and the scale, of a time that is given as a trial value.
    std::optional<Program> path;
    std::string colour_by;
    bool shows_plants = true;
    bool blends = false;      ///< Neighbours share the mean of their colours where they meet.
    bool is_centred = false;  ///< Each plant's section is moved along x until its middle is at its foot.
    std::map<const SpeciesModel*, Program> looks;
    Program usual_looks;  ///< For a species that lacks what the formulas read.
};

}  // namespace meristem::detail
