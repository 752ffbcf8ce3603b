// What totals over many limbs, and rankings of them, mean in a scope.

#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/scope.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

std::optional<Members> members_named(std::string_view owner) {
    if (owner == "children") return Members::children;
    if (owner == "descendants") return Members::descendants;
    if (owner == "branch") return Members::branch;
    return owner == "limbs" ? std::optional(Members::plant) : std::nullopt;
}

bool differs_from_limb_to_limb(const TermNode& node) {
    if (node.op == Op::load) return !is_of_whole_plant(node.probe);
    if (node.op == Op::aggregate) return node.aggregate->members != Members::plant;
    return node.op == Op::live || node.op == Op::index || is_draw(node);
}

// Tells the parts of a total's formula that belong to each member from those of the limb that asks.
class TotalParts {
public:
    TotalParts(Terms& terms, const TotalText& text) : terms_(terms) {
        const std::array roots{text.where, text.value};
        for (const Term term : terms.needed_for(roots)) {
            const TermNode& node = terms[term];
            const bool is_loaded = node.op == Op::load && node.probe.member_depth > 0;
            if (is_loaded && node.probe.member_depth != terms.open_totals)
                throw InvalidInput(
                    "one total cannot read the limbs of another; keep the inner one in an attribute");
            const auto is_members = [this](Term part) { return of_member_.contains(part); };
            if (is_loaded || (is_draw(node) && node.value >= text.first_draw) ||
                std::ranges::any_of(node.arguments, is_members))
                of_member_.insert(term);
            if (is_loaded && node.probe.quantity == Quantity::attribute)
                attributes.insert(node.probe.attribute);
        }
        std::set<Term> outer(roots.begin(), roots.end());
        for (const Term term : of_member_)
            outer.insert(terms[term].arguments.begin(), terms[term].arguments.end());
        std::ranges::copy_if(outer, std::back_inserter(shared), [&](Term term) {
            return !of_member_.contains(term) && !terms.constant_value(term);
        });
    }

    [[nodiscard]] bool reads_member(Term part) const { return of_member_.contains(part); }

    /// The same, reading the member as its own limb; and if asked, the shared parts as live values.
    [[nodiscard]] Term on_member(Term whole, bool takes_arguments) const {
        return terms_.rewrite(whole, [&](Term original, Term rebuilt) {
            const auto place = std::ranges::find(shared, original);
            if (takes_arguments && place != shared.end())
                return terms_.live({.attribute = static_cast<AttributeId>(place - shared.begin())});
            if (!of_member_.contains(original)) return original;
            if (terms_[original].op != Op::load) return rebuilt;
            Probe probe = terms_[original].probe;
            probe.member_depth = 0;
            return terms_.load(probe);
        });
    }

    std::vector<Term> shared;          ///< The largest parts that are the same for all members.
    std::set<AttributeId> attributes;  ///< That it reads of each member.

private:
    Terms& terms_;
    std::set<Term> of_member_;
};

// The fewest kinds which, with those that extend them, are all of `base`'s that have the attributes.
std::vector<KindId> kinds_having(const KindTable& kinds, KindId base,
                                 const std::set<AttributeId>& attributes) {
    std::vector<KindId> roots;
    kinds.kinds().for_each_id([&](KindId kind) {
        const auto is_below = [&](KindId root) { return kinds.extends(kind, root); };
        if (is_below(base) && !kinds.having(attributes, {kind}).empty() &&
            std::ranges::none_of(roots, is_below))
            roots.push_back(kind);
    });
    if (!roots.empty()) return roots;
    for (const AttributeId attribute : attributes) {
        if (base != KindTable::any_limb)
            std::ignore = kinds.attribute(base, kinds.attribute_names()[attribute]);
    }
    throw InvalidInput(
        "no kind has all the attributes that this total reads; take a total of each, and add those");
}

bool reads_world_totals(const Terms& terms, std::span<const Term> formulas) {
    Dependencies read;
    terms.declare(formulas, read);
    return read.world_totals;
}

}  // namespace

bool Scope::is_group(std::string_view owner) const {
    if (kinds_ == nullptr) return members_named(owner).has_value();
    const bool is_relative = owner == "parent" || owner == "next" || owner == "self" || owner == "params" ||
                             owner == "plant" || owner == "world" || owner == "insect";
    return members_named(owner) || (!is_relative && kinds_->find_kind(owner));
}

Term Scope::resolve_member(const Mention& mention) const {
    const std::string_view owner = mention.name.substr(0, mention.name.find('.'));
    if (kinds_ == nullptr || (used_ == nullptr && !is_for_plant_)) need_limb(owner);
    Mention rest = mention;
    rest.name.remove_prefix(owner.size() + 1);
    if (const auto term = variable(rest, Whose::own)) return *term;
    if (rest.name.find('.') != std::string_view::npos)
        throw InvalidInput(
            fmt::format("'{}' goes more than one step; pass the value along in an attribute", mention.name));
    throw InvalidInput(unknown_name("attribute", rest.name, known_names(Whose::children)));
}

Term Scope::total(const TotalText& text) const {
    Terms& terms = *terms_;
    // A scene's own kind of such a name comes first, except for the name that expressions have always had.
    const std::optional<KindId> kind =
        kinds_ == nullptr || text.owner == "children" ? std::nullopt : kinds_->find_kind(text.owner);
    const Members members = kind ? Members::plant : members_named(text.owner).value();
    if (members != Members::plant || !is_for_plant_) need_limb(text.owner);

    const TotalParts parts(terms, text);
    if (members != Members::children) {
        if (std::ranges::any_of(terms.needed_for(parts.shared),
                                [&](Term term) { return differs_from_limb_to_limb(terms[term]); }))
            throw InvalidInput(
                fmt::format("within a total over '{0}', write {0}.NAME for each limb's values; one of "
                            "the limb that asks, or a random one from 'let', has to stand outside it",
                            text.owner));
        if (reads_world_totals(terms, parts.shared))
            throw InvalidInput("the world's totals have to stand outside a total over a plant's limbs");
    }
    if (expression_ != nullptr && !parts.reads_member(text.where) &&
        std::ranges::any_of(terms.needed_for(std::span(&text.where, 1)),
                            [&](Term term) { return differs_from_limb_to_limb(terms[term]); }))
        expression_->warn(
            fmt::format("the condition in this total reads only the limb that asks; for a value of each of "
                        "the others, write {}.NAME",
                        text.owner));
    const bool is_kept = preludes_ != nullptr && members != Members::children;
    // A child that lacks an attribute reads as 0, as any relative does.
    const std::set<AttributeId> needed =
        members == Members::children ? std::set<AttributeId>{} : parts.attributes;
    std::set<AttributeId> declared;
    std::ranges::copy_if(needed, std::inserter(declared, declared.end()),
                         [&](AttributeId id) { return !kinds_->is_internal(id); });
    const Total stated{text.statistic, members,
                       kinds_having(*kinds_, kind.value_or(KindTable::any_limb), declared),
                       parts.on_member(text.where, !is_kept), parts.on_member(text.value, !is_kept)};
    if (is_kept) return preludes_->keep_total(terms, stated);

    const std::array outputs{is_member(terms, stated), stated.value};
    auto aggregate =
        std::make_shared<Aggregate>(Aggregate{text.statistic, members, Program(terms, outputs), {}});
    terms.declare(outputs, aggregate->reads);
    return terms.aggregate(aggregate, parts.shared,
                           terms[outputs[0]].is_volatile || terms[outputs[1]].is_volatile);
}

Term Scope::take(Term condition, const Take& take) const {
    if (preludes_ == nullptr || used_ == nullptr)
        throw InvalidInput("'take' chooses among the limbs of a rule, and there are none here");
    if (take.highest.has_value() == take.lowest.has_value())
        throw InvalidInput("'take' needs either 'highest' or 'lowest', to say what limbs are ranked by");
    Terms& terms = *terms_;
    Term key = (take.highest ? *take.highest : *take.lowest).compile(*this);
    // Ages keep their order, and this way of saying so lets the ranking sleep.
    if (key == variable({"age"}, Whose::own))
        key = terms.apply(Op::negate, terms.load({.quantity = Quantity::birth_tick}));
    const Ranking ranking{condition, take.highest ? key : terms.apply(Op::negate, key),
                          take.count.compile(*this), take.per == Take::Per::parent};
    for (const Term term : terms.needed_for(std::span(&ranking.count, 1))) {
        const TermNode& node = terms[term];
        const bool is_shared = is_draw(node) || (ranking.is_per_parent && node.probe.whose == Whose::parent);
        if (differs_from_limb_to_limb(node) && !is_shared)
            throw InvalidInput(
                "the count of 'take' is for all the limbs together, so it cannot read each one's own "
                "values; with 'per: parent' it can read parent.NAME");
    }
    if (reads_world_totals(terms, std::array{ranking.condition, ranking.key, ranking.count}))
        throw InvalidInput("the world's totals change as a rule acts, so they cannot decide what it takes");
    return preludes_->keep_ranking(terms, ranking);
}

}  // namespace meristem::detail
