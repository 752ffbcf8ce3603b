#pragma once

#include <meristem/framework/detail/systems/insects/cohorts.h>
#include <meristem/framework/insect.h>

#include <map>
#include <string>
#include <vector>

// These are part of the snapshot format.
namespace meristem::detail {

/// For an insect with a life cycle. If a world has any, a list of these follows its SwarmRecord, one for each
/// insect.
struct LifeRecord {
    std::vector<std::string> stages;  ///< The names for the cohorts' numbers.
    std::vector<Cohort> cohorts;

    template <class Archive>
    void fields(Archive& archive) {
        archive(stages, cohorts);
    }
};

struct InsectRecord {
    std::string species;
    InsectId id{};
    std::uint64_t random_key = 0;
    PlantId plant{};
    Slot slot{};
    double birth = 0.0;
    double fed = 0.0;
    double along = 0.0;
    double busy = 0.0;
    bool climbing = true;
    std::uint64_t next_child = 0;
    std::map<std::string, double> attributes{};
    LifeRecord life{};  ///< It is stored apart.

    template <class Archive>
    void fields(Archive& archive) {
        archive(species, id, random_key, plant, slot, birth, fed, along, busy, climbing, next_child,
                attributes);
    }
};

struct SwarmRecord {
    InsectId last_id{};
    std::vector<InsectRecord> insects;
    std::vector<std::uint64_t> releases_to_come;  ///< Their places among the scene's.

    template <class Archive>
    void fields(Archive& archive) {
        archive(last_id, insects, releases_to_come);
    }
};

}  // namespace meristem::detail
