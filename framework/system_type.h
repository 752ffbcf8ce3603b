#pragma once

#include <meristem/framework/rule_type.h>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace meristem {

class WorldSystem;

/// Gives each world a system of its own.
using SystemMaker = std::function<std::unique_ptr<WorldSystem>()>;

using NamedNumbers = std::vector<std::pair<std::string, double>>;

/// All that the framework knows of a WorldSystem subclass. Filled in through SystemType.
struct SystemClass {
    std::string name;
    std::vector<RuleKey> keys{};
    std::vector<RuleKey> values{};
    std::vector<std::pair<std::string, std::function<double(const WorldSystem&)>>> totals{};
    std::function<SystemMaker(const RuleSettings&)> read{};
    /// By the value's name: see SystemType::value.
    std::map<std::string, std::pair<double, std::string>> initial_values{};
    std::function<NamedNumbers(const WorldSystem&)> report{};  ///< See SystemType::totals.
};

/// Passed to `static void T::describe(SystemType<T>&)`, where a class of world system names its keys, and
/// what scenes can read of it.
template <class T>
class SystemType : public SettingKeys<T> {
public:
    explicit SystemType(std::string name) : class_{std::move(name)} {}

    /// A number for each limb, which expressions read as SYSTEM.NAME. In a scene that has the system, it is
    /// `initial` from the limb's birth until the system sets it: see WorldView::value. If the scene gives the
    /// system the key `initial_key`, that number is used instead.
    void value(std::string name, std::string meaning = {}, double initial = 0, std::string initial_key = {}) {
        class_.initial_values[name] = {initial, std::move(initial_key)};
        class_.values.push_back({std::move(name), std::move(meaning)});
    }

    /// A number for the whole world, which is reported among the scene's measures as SYSTEM.NAME.
    void total(std::string name, double (T::*measure)() const) {
        class_.totals.emplace_back(std::move(name), [measure](const WorldSystem& system) {
            return (static_cast<const T&>(system).*measure)();
        });
    }

    /// The same for several at once, whose names may depend on the system's settings.
    void totals(NamedNumbers (T::*report)() const) {
        class_.report = [report](const WorldSystem& system) {
            return (static_cast<const T&>(system).*report)();
        };
    }

    [[nodiscard]] SystemClass system_class() const {
        SystemClass made = class_;
        made.keys = this->keys();
        made.read = [type = *this](const RuleSettings& settings) -> SystemMaker {
            return [first = std::shared_ptr<const T>(type.create(settings))] {
                return std::make_unique<T>(*first);
            };
        };
        return made;
    }

private:
    SystemClass class_;
};

}  // namespace meristem
