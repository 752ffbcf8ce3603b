#pragma once

#include <meristem/framework/insect.h>
#include <meristem/framework/kind.h>
#include <meristem/framework/rule_type.h>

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

/// The limb and rule classes that scenes can name. Built-in classes join it just as users' do: see
/// builtin_registry in <meristem/rules/builtins.h>.
class Registry {
public:
    /// Holds only the kind `limb`, which every other extends, and the insect class `insect`.
    Registry();

    /// The kind extends its nearest registered base class, so register a base before its subclasses.
    /// Throws InvalidInput if the name is taken or that order is broken.
    template <class T>
    void add_kind(std::string name) {
        Kind<T> kind(std::move(name));
        if constexpr (requires { T::describe(kind); }) T::describe(kind);
        add(kind.limb_class());
    }

    /// Scenes pick the class with `type: NAME`. Throws InvalidInput if the name is taken.
    template <class T>
    void add_rule(std::string name) {
        RuleType<T> type(std::move(name));
        if constexpr (requires { T::describe(type); }) T::describe(type);
        add(type.rule_class());
    }

    /// Scenes pick the class with `class: NAME`. Throws InvalidInput if the name is taken.
    template <class T>
    void add_insect(std::string name) {
        InsectKind<T> kind(std::move(name));
        if constexpr (requires { T::describe(kind); }) T::describe(kind);
        add(kind.insect_class());
    }

    /// Lets a later kind or rule type of this name take the place of the present one, instead of being
    /// refused.
    /// Built-in classes that programs cannot have known of do so. No other registered kind may extend it.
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

private:
    void add(LimbClass limb_class);
    void add(RuleClass rule_class);
    void add(InsectClass insect_class);

    std::vector<std::shared_ptr<const LimbClass>> kinds_;
    std::vector<RuleClass> rule_types_;
    std::vector<InsectClass> insect_classes_;
    std::set<std::string> giving_way_;
    std::map<std::string, detail::SceneTranslator> formats_;
};

}  // namespace meristem
