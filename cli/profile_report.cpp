#include "profile_report.h"

#include <fmt/format.h>

#include <algorithm>

namespace meristem::cli {
namespace {

const char* name_of_part(ProfileEntry::Part part) {
    if (part == ProfileEntry::Part::rule) return "rule";
    return part == ProfileEntry::Part::system ? "system" : "engine";
}

double seconds_in_all(const std::vector<ProfileEntry>& profile) {
    double seconds = 0;
    for (const ProfileEntry& entry : profile) seconds += entry.seconds;
    return seconds;
}

double share_of(const ProfileEntry& entry, double whole) {
    return whole > 0 ? entry.seconds / whole : 0;
}

}  // namespace

std::string profile_text(const std::vector<ProfileEntry>& profile) {
    constexpr double least_shown = 0.0005;
    const double whole = seconds_in_all(profile);
    const auto label = [](const ProfileEntry& entry) {
        return fmt::format("{:<7} {}{}", name_of_part(entry.part),
                           entry.species.empty() ? "" : entry.species + ": ", entry.name);
    };
    std::size_t width = 32;
    for (const ProfileEntry& entry : profile)
        width = std::max(width, std::min<std::size_t>(label(entry).size(), 60));
    std::string text =
        fmt::format("\n{:<{}} {:>7} {:>10} {:>15}\n", "profile", width, "share", "seconds", "limbs visited");
    for (const ProfileEntry& entry : profile) {
        // Every world has the built-in systems, whether or not its scene uses them.
        if (entry.part == ProfileEntry::Part::system && entry.visited == 0 &&
            share_of(entry, whole) < least_shown)
            continue;
        text += fmt::format("{:<{}} {:>6.1f}% {:>10.3f} {:>15}\n", label(entry), width,
                            100 * share_of(entry, whole), entry.seconds, entry.visited);
    }
    return text + fmt::format("{:<{}} {:>7} {:>10.3f}\n", "all ticks", width, "", whole);
}

nlohmann::ordered_json profile_json(const std::vector<ProfileEntry>& profile) {
    const double whole = seconds_in_all(profile);
    auto json = nlohmann::ordered_json::array();
    for (const ProfileEntry& entry : profile) {
        json.push_back({{"part", name_of_part(entry.part)},
                        {"species", entry.species},
                        {"name", entry.name},
                        {"share", share_of(entry, whole)},
                        {"seconds", entry.seconds},
                        {"visited", entry.visited}});
    }
    return json;
}

}  // namespace meristem::cli
