#pragma once

#include <meristem/framework/formula.h>
#include <meristem/framework/rule.h>
#include <meristem/framework/shape.h>

#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace meristem {

namespace detail {
struct RuleSource;
struct SpeciesModel;
}  // namespace detail

struct RuleKey {
    std::string name;
    std::string meaning;
};

/// The mean of something that changes with time, from one time to a later one. Any thread may call it.
using MeanOverTime = std::function<double(double from, double to)>;

/// The keys of one rule or world system in a scene. Each getter throws InvalidInput, with the file and line,
/// if its key is missing or malformed. A number may be written as an expression of the scene's parameters.
class RuleSettings {
public:
    explicit RuleSettings(const detail::RuleSource& source) : source_(&source) {}

    [[nodiscard]] bool has(std::string_view key) const;
    [[nodiscard]] double number(std::string_view key) const;
    [[nodiscard]] int whole_number(std::string_view key) const;
    [[nodiscard]] std::string text(std::string_view key) const;
    /// The name of an attribute of the rule's kinds.
    [[nodiscard]] std::string attribute(std::string_view key) const;
    /// The place among `choices` of the one named. An expression may pick it: `if(up, tips, base)`.
    [[nodiscard]] std::size_t choice(std::string_view key, const std::vector<std::string>& choices) const;
    /// An expression to be worked out for each limb, by a rule type that takes formulas. That of "when" comes
    /// with the rule's `take`.
    [[nodiscard]] Formula formula(std::string_view key) const;
    [[nodiscard]] Formula formula(std::string_view key, const Formula& if_missing) const;
    /// One value, or a list of them.
    [[nodiscard]] std::vector<double> numbers(std::string_view key) const;
    [[nodiscard]] std::vector<Formula> formulas(std::string_view key) const;
    /// Written out, or the name of one of the scene's.
    [[nodiscard]] Shape shape(std::string_view key) const;
    /// One shape or a list of them. If the key is missing, the scene's shapes that have a colour.
    [[nodiscard]] std::vector<Shape> shapes(std::string_view key) const;
    /// A list of x, y and z.
    [[nodiscard]] Vec3 point(std::string_view key) const;
    /// An expression of the time, which may read the scene's conditions.
    [[nodiscard]] MeanOverTime over_time(std::string_view key) const;
    /// A map from attributes to such expressions.
    [[nodiscard]] std::vector<Equation> equations(std::string_view key) const;
    /// Visits settings of their own, which may have these keys. A value that is no map is for the first key.
    void in_section(std::string_view key, const std::vector<RuleKey>& keys,
                    const std::function<void(const RuleSettings&)>& visit) const;
    /// The same for a map from names to such settings.
    void for_each_section(std::string_view key, const std::vector<RuleKey>& keys,
                          const std::function<void(const std::string&, const RuleSettings&)>& visit) const;
    /// Throws InvalidInput unless the key's number is in that range.
    void require_within(std::string_view key, double least, double most) const;
    /// For a key with a formula. If that reads only parameters, a value out of range is known at once: this
    /// then throws InvalidInput, or gives a warning if the run may never use the value.
    void check_range(std::string_view key, double least = 0, double most = HUGE_VAL,
                     bool is_whole = false) const;
    /// Throws InvalidInput that points at the key's value.
    [[noreturn]] void reject(std::string_view key, const std::string& cause) const;

    /// For the built-in rule types.
    [[nodiscard]] const detail::RuleSource& source() const { return *source_; }

private:
    const detail::RuleSource* source_;
};

/// All that the framework knows of a Rule subclass. Filled in through RuleType.
struct RuleClass {
    std::string name;
    std::vector<RuleKey> keys;
    std::function<std::unique_ptr<Rule>(const RuleSettings&)> create;
    /// For the built-in rule types: gives the species kinds and a start, before any of its rules is made.
    void (*lay_out_species)(const RuleSettings&, detail::SpeciesModel&) = nullptr;
    std::string usual_attribute{};  ///< See RuleType::attribute_key.
};

/// The keys that scenes may give a class of rule or of world system. Any other key is an error.
template <class T>
class SettingKeys {
public:
    /// An optional key that sets a `double`, `int`, `bool` or `std::string` member. A number has to be from
    /// `least` to `most`.
    template <class Value, class Owner>
    void setting(const std::string& name, Value Owner::*member, std::string meaning = {},
                 double least = -HUGE_VAL, double most = HUGE_VAL) {
        key(name, std::move(meaning));
        setters_.push_back([name, member, least, most](T& rule, const RuleSettings& settings) {
            if (!settings.has(name)) return;
            if (least > -HUGE_VAL || most < HUGE_VAL) settings.require_within(name, least, most);
            if constexpr (std::is_same_v<Value, std::string>) {
                rule.*member = settings.text(name);
            } else if constexpr (std::is_same_v<Value, int>) {
                rule.*member = settings.whole_number(name);
            } else {
                rule.*member = static_cast<Value>(settings.number(name));
            }
        });
    }

    /// A key that the constructor `T(const RuleSettings&)` reads.
    void key(std::string name, std::string meaning = {}) {
        keys_.push_back({std::move(name), std::move(meaning)});
    }

protected:
    [[nodiscard]] const std::vector<RuleKey>& keys() const { return keys_; }

    [[nodiscard]] std::unique_ptr<T> create(const RuleSettings& settings) const {
        std::unique_ptr<T> made;
        if constexpr (std::is_constructible_v<T, const RuleSettings&>) {
            made = std::make_unique<T>(settings);
        } else {
            made = std::make_unique<T>();
        }
        for (const auto& set : setters_) set(*made, settings);
        return made;
    }

private:
    std::vector<RuleKey> keys_;
    std::vector<std::function<void(T&, const RuleSettings&)>> setters_;
};

/// Passed to `static void T::describe(RuleType<T>&)`, where a rule class names its keys.
template <class T>
class RuleType : public SettingKeys<T> {
public:
    explicit RuleType(std::string name) : name_(std::move(name)) {}

    /// Accepts `let`, whose names the rule's formulas can read.
    void let_key() { this->key("let", "Names for values that the rule's other expressions use"); }

    /// Accepts `attribute`, for the rule's result. A scene need not declare the one that is `usual`.
    void attribute_key(std::string usual, std::string meaning) {
        this->key("attribute", std::move(meaning) + "; '" + usual + "' by default");
        usual_attribute_ = std::move(usual);
    }

    [[nodiscard]] RuleClass rule_class() const {
        RuleClass made{name_, this->keys(),
                       [type = *this](const RuleSettings& settings) -> std::unique_ptr<Rule> {
                           return type.create(settings);
                       }};
        if constexpr (requires { &T::lay_out_species; }) made.lay_out_species = &T::lay_out_species;
        made.usual_attribute = usual_attribute_;
        return made;
    }

private:
    std::string name_;
    std::string usual_attribute_;
};

}  // namespace meristem
