#pragma once

#include <meristem/framework/describe_check.h>
#include <meristem/framework/insect.h>
#include <meristem/framework/kind.h>
#include <meristem/framework/rule_type.h>
#include <meristem/framework/system_type.h>

#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace meristem {

struct SceneOptions;

namespace detail {
struct Node;
struct SceneStore;
struct StoredFile;

/// Gives the scene that a file in another language stands for.
using SceneTranslator = std::shared_ptr<const Node> (*)(const StoredFile&, SceneStore&, const SceneOptions&);
}  // namespace detail

/// The classes of limb, rule, insect and world system that scenes can name. Built-in classes join it just as
/// users' do: see builtin_registry in <meristem/rules/builtins.h>.
class Registry {
    /// Whether T has a `describe` of its own that registering it cannot use. It is asked here, where a class
    /// that befriends the registry allows more.
    template <template <class> class Description, class T>
    static constexpr bool skips_describe() {
        if constexpr (requires { &T::describe; }) {
            using Signature = detail::DescribeSignature<Description, decltype(&T::describe)>;
            using Described = typename Signature::Described;
            if constexpr (std::is_void_v<Described>) {
                return false;
            } else if constexpr (Signature::is_proper && requires { &Described::describe; }) {
                return !std::is_same_v<detail::FunctionIdentity<&T::describe>,
                                       detail::FunctionIdentity<&Described::describe>>;
            } else {
                return true;
            }
        } else if constexpr (requires(Description<T> & description) { T::describe(description); }) {
            return false;
        } else {
            return std::is_base_of_v<Limb, T> || detail::has_any_describe<T>();
        }
    }

    template <template <class> class Description, class T>
    static Description<T> description_of(std::string name) {
        Description<T> description(std::move(name));
        if constexpr (requires { T::describe(description); }) T::describe(description);
        return description;
    }

public:
    /// Holds only the kind `limb`, which every other extends, and the insect class `insect`.
    Registry();

    /// The kind extends its nearest registered base class, so register a base before its subclasses.
    /// Throws InvalidInput if the name is taken or that order is broken.
    template <class T, std::enable_if_t<!skips_describe<Kind, T>(), bool> = true>
    void add_kind(std::string name) {
        add(description_of<Kind, T>(std::move(name)).limb_class());
    }

    /// Scenes pick the class with `type: NAME`. Throws InvalidInput if the name is taken.
    template <class T, std::enable_if_t<!skips_describe<RuleType, T>(), bool> = true>
    void add_rule(std::string name) {
        add(description_of<RuleType, T>(std::move(name)).rule_class());
    }

    /// Scenes pick the class with `class: NAME`. Throws InvalidInput if the name is taken.
    template <class T, std::enable_if_t<!skips_describe<InsectKind, T>(), bool> = true>
    void add_insect(std::string name) {
        add(description_of<InsectKind, T>(std::move(name)).insect_class());
    }

    /// A scene gets the system by having NAME among its own keys. Throws InvalidInput if the name is taken.
    template <class T>
    void add_system(std::string name) {
        static_assert(!skips_describe<SystemType, T>(),
                      "declare it as public: static void describe(SystemType<ThisClass>&)");
        add(description_of<SystemType, T>(std::move(name)).system_class());
    }

    /// @name The same, with a compiler warning, for a class whose `describe` cannot be used
    /// @{
    template <class T, std::enable_if_t<skips_describe<Kind, T>(), bool> = true>
    [[deprecated(
        "its describe is skipped: declare it as public: static void describe(Kind<ThisClass>&)")]] void
    add_kind(std::string name) {
        add(description_of<Kind, T>(std::move(name)).limb_class());
    }
    template <class T, std::enable_if_t<skips_describe<RuleType, T>(), bool> = true>
    [[deprecated(
        "its describe is skipped: declare it as public: static void describe(RuleType<ThisClass>&)")]] void
    add_rule(std::string name) {
        add(description_of<RuleType, T>(std::move(name)).rule_class());
    }
    template <class T, std::enable_if_t<skips_describe<InsectKind, T>(), bool> = true>
    [[deprecated(
        "its describe is skipped: declare it as public: static void describe(InsectKind<ThisClass>&)")]] void
    add_insect(std::string name) {
        add(description_of<InsectKind, T>(std::move(name)).insect_class());
    }
    /// @}

    /// Lets a later kind, rule type or system of this name take the place of the present one, instead of
    /// being refused. Built-in classes that programs cannot have known of do so. Kinds that extend it go with
    /// it, and have to give way too.
    void give_way(std::string name) { giving_way_.insert(std::move(name)); }

    /// For the built-in formats, by their extensions in lower case.
    void add_format(const std::string& extension, detail::SceneTranslator translate) {
        formats_[extension] = translate;
    }
    [[nodiscard]] const std::map<std::string, detail::SceneTranslator>& formats() const { return formats_; }

    /// In the order of registration.
    [[nodiscard]] const std::vector<std::shared_ptr<const LimbClass>>& kinds() const { return kinds_; }
    [[nodiscard]] const std::vector<RuleClass>& rule_types() const { return rule_types_; }
    [[nodiscard]] const std::vector<InsectClass>& insect_classes() const { return insect_classes_; }
    [[nodiscard]] const std::vector<SystemClass>& systems() const { return systems_; }

private:
    void add(SystemClass system_class);
    void add(LimbClass limb_class);
    void add(RuleClass rule_class);
    void add(InsectClass insect_class);

    std::vector<std::shared_ptr<const LimbClass>> kinds_;
    std::vector<RuleClass> rule_types_;
    std::vector<InsectClass> insect_classes_;
    std::vector<SystemClass> systems_;
    std::set<std::string> giving_way_;
    std::map<std::string, detail::SceneTranslator> formats_;
};

}  // namespace meristem
