#pragma once

#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/detail/scene/sources.h>
#include <meristem/framework/scene.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace meristem::detail {

/// The values of a scene's parameters.
///
/// Each file has its own, so two included files may both have a `ratio`. A file overrides a parameter of
/// one that it includes by declaring it again, and can read those that it does not declare.
class Parameters final : public ParameterLookup {
public:
    /// Throws InvalidInput.
    Parameters(const Sources& sources, const SceneOptions& options,
               std::shared_ptr<const Surroundings> definitions);

    /// The same, but with other values for some: a species' `params`. Options still override them.
    [[nodiscard]] Parameters overridden_by(const Node& values) const;

    /// The same, with the options that name this species, which is defined at `home`.
    [[nodiscard]] Parameters with_options_for(const std::string& species, const Location& home) const;
    /// Options of the form SPECIES.NAME, by species, and then by parameter.
    using SpeciesOptions = std::map<std::string, std::map<std::string, NodePtr>>;
    [[nodiscard]] const SpeciesOptions& species_options() const { return species_options_; }

    /// Gives one this value, whatever the options say. `varying` checks it.
    void fix(const std::string& name, double value, const Location& where);
    /// The same, but each plant has its own values of these, in this order.
    [[nodiscard]] Parameters varying(const std::vector<Parameter>& varied) const;
    [[nodiscard]] std::size_t varied_count() const { return varied_.size(); }
    [[nodiscard]] Variation variation(std::string_view name, const Location& where) const override;

    /// A choice's name is a constant too: its place in its list.
    [[nodiscard]] std::optional<double> find(std::string_view name, const Location& where) const override;
    [[nodiscard]] std::vector<std::string> names(const Location& where) const override;
    /// Without the choices.
    [[nodiscard]] std::vector<std::string> declared_names(const Location& where) const;
    /// Those that are seen from a place; by default, from the main file.
    [[nodiscard]] std::vector<Parameter> list(const Location& where = {}) const;
    /// Nothing if no parameter of that name is seen from there.
    [[nodiscard]] std::optional<Parameter> named(const std::string& name, const Location& where) const;

private:
    struct Declaration {
        const Node* node = nullptr;
        const Node* value_node = nullptr;
        std::string group{};
        mutable std::optional<double> value{};
        mutable bool in_progress = false;
    };
    using Declarations = std::map<std::string, Declaration, std::less<>>;

    void declare(const SourceFile& file);
    void choose_preset(const std::string& name);
    void override_with(const std::string& name, NodePtr value, const Location& where);
    void check_all() const;
    /// Whose declarations a file sees, in order of precedence.
    [[nodiscard]] static std::vector<const SourceFile*> visible_from(const SourceFile& file);
    [[nodiscard]] const Declaration* declaration(std::string_view name, const SourceFile& file) const;
    [[nodiscard]] double value_of(std::string_view name, const Declaration& declaration) const;
    [[nodiscard]] Parameter describe(const std::string& name, const Node& node, double value) const;

    const Sources* sources_;
    std::map<const SourceFile*, Declarations> declarations_;
    std::map<const SourceFile*, std::vector<const Node*>> with_choices_;
    std::map<std::string, NodePtr, std::less<>> overrides_;
    std::map<std::string, NodePtr, std::less<>> options_;
    SpeciesOptions species_options_;
    /// Values have to suit only the files that this one sees.
    const SourceFile* home_;
    std::vector<std::string> varied_;
    mutable int depth_ = 0;
};

/// Why the parameter cannot take the value, if it cannot.
[[nodiscard]] std::optional<std::string> objection(const Parameter& parameter, double value);

}  // namespace meristem::detail
