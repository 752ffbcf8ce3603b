#pragma once

#include <meristem/framework/colour.h>
#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/detail/expression/parser.h>
#include <meristem/framework/geometry.h>

#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

struct Condition;

struct Assignment {
    AttributeId attribute{};
    Term value{};
};

/// What the expressions in one part of a scene may read, and the compiler for them.
/// Copies share their Terms, so a nested part narrows or widens a copy. Everything throws InvalidInput.
class Scope final : private Names {
public:
    /// Parameters only.
    Scope(Terms& terms, const ParameterLookup& parameters) : terms_(&terms), parameters_(&parameters) {}

    [[nodiscard]] Scope with_clock() const;
    [[nodiscard]] Scope with_index() const;
    /// Shoots can be described, but no limb is there to read.
    [[nodiscard]] Scope with_kinds(const KindTable& kinds) const;
    /// Expressions read a limb of one of these kinds; with none given, of any that has what they use.
    /// Its attributes that they use are added to `used`.
    [[nodiscard]] Scope with_limb(std::vector<KindId> subjects, std::set<AttributeId>& used) const;
    /// Expressions read the whole plant and no limb, and name its variables without `plant.`.
    [[nodiscard]] Scope for_plant() const;
    /// Totals and rankings are kept by these, if they are not null. Otherwise a total visits all its limbs
    /// whenever it is read.
    [[nodiscard]] Scope with_preludes(Preludes* preludes) const;
    [[nodiscard]] Scope in_rule() const;
    [[nodiscard]] Scope with_world_totals() const;
    /// Expressions are rates of this attribute, and can name growth laws.
    [[nodiscard]] Scope growing(AttributeId attribute) const;
    [[nodiscard]] Scope with_name(const std::string& name, Term meaning) const;
    /// The same in place, which spares a copy for each of many names.
    void define(const std::string& name, Term meaning) { lets_[name] = meaning; }
    /// The same for a name that the scene's functions can read too, as they can the limb's.
    void define_for_functions(const std::string& name, Term meaning) {
        lets_[name] = lets_in_functions_[name] = meaning;
    }
    /// Adds the names of the node's `let`, if it has one.
    [[nodiscard]] Scope with_let(const Node& owner) const;

    [[nodiscard]] Terms& terms() const { return *terms_; }
    [[nodiscard]] const KindTable& kinds() const { return *kinds_; }
    [[nodiscard]] const std::vector<KindId>& subjects() const { return subjects_; }
    [[nodiscard]] KindId kind(const Node& name) const;
    [[nodiscard]] bool is_for_plant() const { return is_for_plant_; }

    [[nodiscard]] Term compile(const Node& expression) const { return compile(expression, std::nullopt); }
    /// The condition, for the limbs that are taken of those that meet it.
    [[nodiscard]] Term take(Term condition, const Take& take) const;
    [[nodiscard]] bool has_function(std::string_view name) const override;
    [[nodiscard]] Term call_own(std::string_view name, std::span<const Term> arguments,
                                std::optional<Channel> channel) const override;
    /// For `NAME: expression`, where all of `targets` must have the attribute. A colour gives three.
    [[nodiscard]] std::vector<Assignment> assign(const Entry& entry, std::span<const KindId> targets) const;
    [[nodiscard]] std::vector<Assignment> assign_colour(const Node& value, const ColourIds& ids) const;
    /// For a fixed value that limbs of these kinds cannot have, such as a negative length.
    void warn_if_impossible(const Assignment& assignment, std::span<const KindId> targets,
                            const Location& where) const;

private:
    [[nodiscard]] Term compile(const Node& expression, std::optional<Channel> channel) const;
    [[nodiscard]] Term resolve(const Mention& mention) const override;
    [[nodiscard]] Growing subject_of_rate() const override;
    [[nodiscard]] Term measure_shape(std::string_view name, bool inside) const override;
    [[nodiscard]] bool has_calendar() const override;
    [[nodiscard]] Term date(std::string_view text) const override;
    [[nodiscard]] std::vector<std::string> own_functions() const override;
    [[nodiscard]] bool is_group(std::string_view owner) const override;
    [[nodiscard]] Term total(const TotalText& text) const override;
    [[nodiscard]] Term time() const;
    [[nodiscard]] std::optional<Term> calendar_name(std::string_view name) const;
    [[nodiscard]] std::optional<Term> condition(std::string_view name) const;
    [[nodiscard]] Term running_sum(const Condition& stated, Term rate) const;
    [[nodiscard]] std::optional<Term> of_plant(std::string_view name) const;
    [[nodiscard]] Term resolve_member(const Mention& mention) const;
    [[nodiscard]] Term parameter(std::string_view name, double usual) const;
    [[nodiscard]] Term resolve_plain(const Mention& mention) const;
    /// Why a name has no meaning here.
    [[nodiscard]] std::string explain(const Mention& mention) const;
    /// What an unknown name might have meant.
    [[nodiscard]] std::vector<std::string> plain_names(const Mention& mention) const;
    [[nodiscard]] Term resolve_qualified(std::string_view owner, const Mention& mention) const;
    [[nodiscard]] std::optional<Term> variable(const Mention& mention, Whose whose) const;
    [[nodiscard]] std::optional<AttributeId> attribute(const Mention& mention, Whose whose) const;
    [[nodiscard]] std::optional<AttributeId> system_value(std::string_view name) const;
    [[nodiscard]] bool rivals_parameter(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> known_names(Whose whose) const;
    void need_limb(std::string_view name) const;

    Terms* terms_;
    const ParameterLookup* parameters_;
    const KindTable* kinds_ = nullptr;
    std::vector<KindId> subjects_;
    std::set<AttributeId>* used_ = nullptr;
    std::map<std::string, Term, std::less<>> lets_;
    std::map<std::string, Term, std::less<>> lets_in_functions_;
    std::optional<AttributeId> growing_;
    std::set<std::string, std::less<>>
        conditions_open_;  ///< Those being compiled, which cannot read themselves.
    std::size_t calls_open_ = 0;
    Preludes* preludes_ = nullptr;
    bool is_for_plant_ = false;
    bool is_rule_ = false;
    bool has_clock_ = false;
    bool has_index_ = false;
    bool has_world_totals_ = false;
    mutable const Node* expression_ = nullptr;  ///< The one being compiled.
};

/// The value of an expression of parameters.
[[nodiscard]] double number(const Node& expression, const ParameterLookup& parameters);
[[nodiscard]] std::int64_t whole_number(const Node& expression, const ParameterLookup& parameters,
                                        std::string_view what, double least, double most);
/// How to end a complaint about a time before 0.
[[nodiscard]] std::string too_early(const ParameterLookup& parameters);
[[nodiscard]] Vec3 point(const Node& list, const ParameterLookup& parameters);
[[nodiscard]] Colour constant_colour(const Node& expression, const ParameterLookup& parameters);

}  // namespace meristem::detail
