#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/scene/key_checks.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace meristem::detail {
namespace {

std::string hint_for_key(const std::string& key, const std::vector<std::string>& valid) {
    // What other programs for L-systems call it.
    constexpr std::array run_lengths{"n",     "iterations",        "generations",
                                     "steps", "derivation length", "derivation_length"};
    if (near_name(key, valid)) return suggestion(key, valid);
    const bool is_about_run = std::ranges::count(valid, "axiom") + std::ranges::count(valid, "ticks") > 0;
    if (is_about_run && std::ranges::count(run_lengths, key) > 0)
        return "; the number of steps is 'ticks', at the top of the scene";
    if (has_key(Syntax::scene, key)) return "; it belongs at the top of a scene";
    if (has_key(Syntax::species, key)) return "; it belongs directly under a species' name";
    return suggestion(key, valid);
}

}  // namespace

void allow_keys(const Node& node, std::string_view owner, const std::vector<std::string>& keys) {
    for (const Entry& entry : node.entries(fmt::format("the keys of {}", owner))) {
        if (std::ranges::find(keys, entry.name()) != keys.end()) continue;
        const bool split_at_comma = entry.value->type == Node::Type::empty && &entry != node.map.data() &&
                                    (&entry - 1)->key->where.line == entry.key->where.line;
        entry.key->fail(fmt::format("unknown key '{}' in {}{}", entry.name(), owner,
                                    split_at_comma ? "; inside {}, text with a comma needs quotes"
                                                   : hint_for_key(entry.name(), keys)));
    }
}

void check_keys(const Node& node, Syntax section, std::vector<std::string> others) {
    const KeySection& found = key_section(section);
    for (const SceneKey& key : found.keys) others.push_back(key.name);
    allow_keys(node, found.owner, others);
}

std::size_t place_among_choices(const Node& value, Syntax section, std::string_view key) {
    const std::vector<std::string>& names =
        std::ranges::find(key_section(section).keys, key, &SceneKey::name)->choices;
    const auto found = std::ranges::find(names, value.text("a name"));
    if (found == names.end()) value.fail(unknown_name(key, value.scalar, names));
    return static_cast<std::size_t>(found - names.begin());
}

}  // namespace meristem::detail
