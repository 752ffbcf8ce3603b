#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/event_text.h>
#include <meristem/framework/detail/scene/fixed_range.h>
#include <meristem/framework/detail/scene/key_checks.h>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace meristem::detail {
namespace {

class EventReader {
public:
    EventReader(const ParameterLookup& parameters, double dt) : parameters_(parameters), clock_(dt) {}

    [[nodiscard]] SceneEvent read(const Node& node) const {
        check_keys(node, Syntax::event);
        const Node* tick = node.find("tick");
        const Node* time = node.find("time");
        if ((tick == nullptr) == (time == nullptr)) node.fail("an event has either a tick or a time");
        if (node.map.size() != 2) {
            std::vector<std::string> actions;
            for (const SceneKey& key : key_section(Syntax::event).keys) {
                if (key.name != "tick" && key.name != "time") actions.push_back(key.name);
            }
            node.fail(fmt::format("an event has one of: {}", fmt::join(actions, ", ")));
        }
        if (tick != nullptr)
            return {whole_number(*tick, parameters_, "tick", 0, never - 1), read_action(node), node.where};
        const double moment = number(*time, parameters_);
        if (moment < 0) time->fail("time " + too_early(parameters_));
        return {clock_.first_tick_reaching(moment), read_action(node), node.where};
    }

private:
    [[nodiscard]] EventAction read_action(const Node& event) const {
        if (const Node* node = event.find("cut")) {
            check_keys(*node, Syntax::cut_event);
            return CutLimb{read_limb(*node), read_share(*node, "at")};
        }
        if (const Node* node = event.find("insect")) {
            check_keys(*node, Syntax::insect_event);
            return PlaceInsect{read_name(*node, "species"), read_limb(*node), read_share(*node, "along")};
        }
        if (const Node* node = event.find("plant")) {
            check_keys(*node, Syntax::plant_event);
            const Node* at = node->find("at");
            return AddPlant{read_name(*node, "species"), at != nullptr ? point(*at, parameters_) : Vec3{}};
        }
        if (const Node* node = event.find("switch")) {
            check_keys(*node, Syntax::switch_event);
            return SwitchRule{read_name(*node, "species"), read_name(*node, "rule"),
                              number(node->require("on", "a switch"), parameters_) != 0};
        }
        for (const tending::OperationType& type : tending::operation_types()) {
            if (const Node* node = event.find(type.name)) return read_tending(*node, type);
        }
        if (event.find("set") != nullptr) return SetParameters{read_texts(event, "set")};
        return ReloadFiles{read_texts(event, "reload")};
    }

    [[nodiscard]] TendPlant read_tending(const Node& node, const tending::OperationType& type) const {
        check_keys(node, syntax_of(type.usual));
        const auto is_given = [&](const std::string& key) { return node.find(key) != nullptr; };
        if (!type.needs_one_of.empty() && std::ranges::none_of(type.needs_one_of, is_given))
            node.fail(fmt::format("this needs '{}'", fmt::join(type.needs_one_of, "' or '")));
        TendPlant task{type.is_for_branch ? read_limb(node) : LimbNumber{read_plant(node)}, type.usual};
        for (const tending::OperationKey& key : type.keys) {
            if (!is_given(key.name)) continue;
            key.in(task.operation) = number(*node.find(key.name), parameters_);
            check_fixed_range(node, key.name, parameters_, true, {key.least, key.most, key.is_whole});
        }
        return task;
    }

    [[nodiscard]] static std::string read_name(const Node& node, const char* key) {
        return node.require(key, "this event").text("a name");
    }

    [[nodiscard]] PlantId read_plant(const Node& node) const {
        const Node* plant = node.find("plant");
        return static_cast<PlantId>(plant != nullptr ? whole_number(*plant, parameters_, "plant", 0, 1e15)
                                                     : 0);
    }

    [[nodiscard]] LimbNumber read_limb(const Node& node) const {
        return {read_plant(node), static_cast<Serial>(whole_number(node.require("limb", "this event"),
                                                                   parameters_, "limb", 1, UINT32_MAX))};
    }

    [[nodiscard]] double read_share(const Node& node, const char* key) const {
        const Node* given = node.find(key);
        const double share = given != nullptr ? number(*given, parameters_) : 0;
        if (share < 0 || share > 1) given->fail(fmt::format("{} must be from 0 to 1, but is {}", key, share));
        return share;
    }

    const ParameterLookup& parameters_;
    Clock clock_;
};

std::string limb_keys(const LimbNumber& limb) {
    return fmt::format("plant: {}, limb: {}", index_of(limb.plant), index_of(limb.serial));
}

std::string tending_text(TendPlant task) {
    const tending::OperationType& type = tending::operation_types()[task.operation.index()];
    std::string keys =
        type.is_for_branch ? limb_keys(task.limb) : fmt::format("plant: {}", index_of(task.limb.plant));
    for (const tending::OperationKey& key : type.keys) {
        if (const double value = key.in(task.operation); std::isfinite(value))
            keys += fmt::format(", {}: {}", key.name, value);
    }
    return fmt::format("{}: {{{}}}", type.name, keys);
}

}  // namespace

SceneEvents merged(const SceneEvents& first, const SceneEvents& second) {
    SceneEvents all;
    std::ranges::merge(first, second, std::back_inserter(all), {}, &SceneEvent::tick, &SceneEvent::tick);
    return all;
}

SceneEvents read_events(const Node& root, const ParameterLookup& parameters, double dt) {
    SceneEvents events;
    for (const Node* node : root.items("events")) events.push_back(EventReader(parameters, dt).read(*node));
    std::ranges::stable_sort(events, {}, &SceneEvent::tick);
    return events;
}

std::map<std::string, std::string> read_texts(const Node& owner, std::string_view key) {
    std::map<std::string, std::string> texts;
    for (const Entry& entry : owner.section(key, "names and their values"))
        texts[entry.name()] = entry.value->type == Node::Type::empty ? "" : entry.value->text("a value");
    return texts;
}

// A string of JSON is one of YAML too.
std::string yaml_of(const std::string& text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string yaml_of(const std::map<std::string, std::string>& texts) {
    std::vector<std::string> entries;
    entries.reserve(texts.size());
    for (const auto& [name, text] : texts) entries.push_back(yaml_of(name) + ": " + yaml_of(text));
    return fmt::format("{{{}}}", fmt::join(entries, ", "));
}

std::string yaml_of(const SceneEvent& event) {
    const Overloaded write{
        [](const CutLimb& cut) { return fmt::format("cut: {{{}, at: {}}}", limb_keys(cut.limb), cut.at); },
        [](const TendPlant& task) { return tending_text(task); },
        [](const PlaceInsect& insect) {
            return fmt::format("insect: {{species: {}, {}, along: {}}}", yaml_of(insect.species),
                               limb_keys(insect.limb), insect.along);
        },
        [](const AddPlant& plant) {
            return fmt::format("plant: {{species: {}, at: [{}, {}, {}]}}", yaml_of(plant.species), plant.at.x,
                               plant.at.y, plant.at.z);
        },
        [](const SetParameters& set) { return "set: " + yaml_of(set.values); },
        [](const SwitchRule& flip) {
            return fmt::format("switch: {{species: {}, rule: {}, on: {}}}", yaml_of(flip.species),
                               yaml_of(flip.rule), flip.on);
        },
        [](const ReloadFiles& reload) { return "reload: " + yaml_of(reload.texts); }};
    return fmt::format("{{tick: {}, {}}}", event.tick, std::visit(write, event.action));
}

}  // namespace meristem::detail
