#include <meristem/framework/detail/base/lane_filter.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/scene/shoot_plan.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

enum ShootOutput : std::size_t { is_born, is_lateral, split_at, first_attribute };

constexpr double most_copies = 1e9;

void check_truths(std::span<const double> values, std::string_view what) {
    if (count_nans(values) > 0) throw InvalidInput(fmt::format("a shoot's {} is NaN", what));
}

}  // namespace

class ShootPlan::Compiler {
public:
    Compiler(const Node& node, Action action, const Scope& outer, std::vector<KindId> anchors,
             std::size_t pieces_left)
        : node_(node),
          action_(action),
          outer_(outer),
          terms_(outer.terms()),
          pieces_left_(pieces_left),
          targets_(std::move(anchors)) {}

    Item compile(ShootPlan& plan, Term& may_bear) {
        if (action_ == Action::split && node_.type == Node::Type::scalar)
            return compile_fraction(plan, may_bear);
        choose_kind();
        const Node* count = control("count");
        const Node* repeat = control("repeat");
        item_.is_multiple = count != nullptr || repeat != nullptr;
        const std::array numbers{copies(count, "count"), copies(repeat, "repeat")};
        item_.number_terms = numbers;
        item_.numbers = Program(terms_, numbers);

        Scope scope = item_.is_multiple ? outer_.with_index() : outer_;
        if (control("let") != nullptr) scope = scope.with_let(node_);
        std::vector<Term> outputs = compile_controls(scope);
        compile_attributes(scope, outputs);
        item_.values = Program(terms_, outputs);
        plan.terms_.insert(plan.terms_.end(), outputs.begin(), outputs.end());
        plan.terms_.insert(plan.terms_.end(), numbers.begin(), numbers.end());
        may_bear = terms_.apply(Op::logical_and, outputs[is_born],
                                terms_.apply(Op::logical_and, numbers[0], numbers[1]));

        if (const Node* sprouts = node_.find("sprout")) {
            for (const Node* sprout : sprouts->one_or_more()) {
                Term unused{};
                item_.sprouts.push_back(
                    Compiler(*sprout, Action::sprout, scope, {}, 0).compile(plan, unused));
            }
        }
        return std::move(item_);
    }

private:
    Item compile_fraction(ShootPlan& plan, Term& may_bear) {
        item_.birth = {.place = Place::above, .same_kind = true};
        may_bear = terms_.constant(1);
        const std::array outputs{may_bear, terms_.constant(0), fraction(node_, outer_)};
        item_.values = Program(terms_, outputs);
        plan.terms_.push_back(outputs[split_at]);
        return std::move(item_);
    }

    void choose_kind() {
        std::ignore = node_.entries("a limb, such as {kind: stem}");
        item_.birth.same_kind = action_ == Action::split && node_.find("kind") == nullptr;
        if (!item_.birth.same_kind) {
            item_.birth.kind = outer_.kind(node_.require("kind", "a new limb"));
            targets_ = {item_.birth.kind};
        }
        if (action_ == Action::insert) item_.birth.place = Place::below;
        if (action_ == Action::split) item_.birth.place = Place::above;
    }

    [[nodiscard]] std::vector<std::string> control_keys() const {
        switch (action_) {
            case Action::split: return {"kind", "let", "sprout", "at"};
            case Action::insert: return {"kind", "let", "sprout", "chance", "repeat"};
            case Action::start: return {"kind", "let", "sprout", "chance", "repeat", "count", "lateral"};
            default: return {"kind", "let", "sprout", "chance", "repeat", "count", "lateral", "beside"};
        }
    }

    // An attribute of the same name comes first.
    [[nodiscard]] const Node* control(const std::string& key) const {
        const std::vector<std::string> keys = control_keys();
        if (std::ranges::find(keys, key) == keys.end() || outer_.kinds().find_attribute(targets_[0], key))
            return nullptr;
        return node_.find(key);
    }

    Term copies(const Node* node, std::string_view what) {
        if (node == nullptr) return terms_.constant(1);
        const Term term = outer_.compile(*node);
        if (const auto value = terms_.constant_value(term)) {
            at_place(node->where, [&] { return whole_number(*value, what, 0, most_copies); });
        }
        return term;
    }

    Term fraction(const Node& node, const Scope& scope) {
        const Term term = scope.compile(node);
        const double value = terms_.constant_value(term).value_or(0);
        at_place(node.where, [&] { check_share(value, "expected a number from 0 to 1, but it is {}"); });
        return term;
    }

    std::vector<Term> compile_controls(const Scope& scope) {
        std::vector<Term> outputs{terms_.constant(1), terms_.constant(0), terms_.constant(1)};
        if (const Node* chance = control("chance")) {
            const Term probability = fraction(*chance, scope);
            outputs[is_born] = terms_.apply(Op::less, terms_.draw(Op::uniform), probability);
        }
        if (const Node* lateral = control("lateral")) outputs[is_lateral] = scope.compile(*lateral);
        if (const Node* beside = control("beside")) {
            const std::optional<double> value = terms_.constant_value(scope.compile(*beside));
            if (!value) beside->fail("expected true or false");
            if (*value != 0) item_.birth.place = Place::beside;
        }
        if (action_ != Action::split) return outputs;
        const Node* at = control("at");
        if (at != nullptr) {
            outputs[split_at] = fraction(*at, scope);
        } else if (node_.find("length") == nullptr) {
            outputs[split_at] = terms_.constant(1.0 / static_cast<double>(pieces_left_ + 1));
        }
        return outputs;
    }

    void compile_attributes(const Scope& scope, std::vector<Term>& outputs) {
        const KindTable& kinds = scope.kinds();
        for (const Entry& entry : node_.map) {
            if (control(entry.name()) != nullptr) continue;
            if (!kinds.find_attribute(entry.name()) && !kinds.find_colour(entry.name())) {
                std::vector<std::string> names = kinds.attribute_names(targets_[0]);
                std::ranges::copy(control_keys(), std::back_inserter(names));
                entry.key->fail(unknown_name("key or attribute", entry.name(), names));
            }
            for (const auto& [attribute, value] : scope.assign(entry, targets_)) {
                const double known = terms_.constant_value(value).value_or(0);
                const char* why = objection(kinds[targets_[0]].fields[attribute], known);
                if (why != nullptr && action_ == Action::start) {
                    entry.value->fail(fmt::format("{} {}, but is {}", entry.name(), why, known));
                }
                item_.attributes.push_back(attribute);
                outputs.push_back(value);
            }
        }
    }

    const Node& node_;
    Action action_;
    const Scope& outer_;
    Terms& terms_;
    std::size_t pieces_left_;
    std::vector<KindId> targets_;
    Item item_;
};

ShootPlan::ShootPlan(const Node& node, Action action, const Scope& scope, const std::vector<KindId>& origins)
    : is_chain_(action == Action::split), may_bear_(scope.terms().constant(0)) {
    const std::vector<const Node*> entries = node.one_or_more();
    if (entries.empty()) node.fail("expected at least one limb");
    for (std::size_t i = 0; i < entries.size(); ++i) {
        Term may_bear{};
        items_.push_back(
            Compiler(*entries[i], action, scope, origins, entries.size() - i).compile(*this, may_bear));
        may_bear_ = scope.terms().apply(Op::logical_or, may_bear_, may_bear);
        if (items_.back().is_multiple)
            std::ranges::copy(items_.back().number_terms, std::back_inserter(numbers_));
    }
}

void ShootPlan::Sites::add(Slot origin, Copy copy, BirthId bearer, bool on_last) {
    origins.push_back(origin);
    copies.push_back(copy);
    bearers.push_back(bearer);
    chained.push_back(on_last);
}

void ShootPlan::queue(PassState& pass, std::span<const Slot> origins, Numbers numbers) const {
    Sites sites{{origins.begin(), origins.end()}};
    for (const Item& item : items_) {
        Sites tops = queue(item, sites, numbers, pass);
        if (item.is_multiple && !numbers.empty()) numbers = numbers.subspan(2);
        if (is_chain_) sites = std::move(tops);
    }
}

ShootPlan::Sites ShootPlan::multiply(const Item& item, const Sites& sites, Numbers numbers, PassState& pass) {
    Sites multiplied;
    const auto add_copies = [&](std::size_t first, std::span<const double> counts,
                                std::span<const double> repeats) {
        for (std::size_t lane = 0; lane < counts.size(); ++lane) {
            if (counts[lane] == 1 && repeats[lane] == 0) continue;
            const std::size_t site = first + lane;
            const auto count = static_cast<std::size_t>(whole_number(counts[lane], "count", 0, most_copies));
            const auto repeat =
                static_cast<std::size_t>(whole_number(repeats[lane], "repeat", 0, most_copies));
            pass.plant.check_room(pass.edits.births.size() + multiplied.origins.size() + count * repeat);
            for (std::uint32_t index = 0; index < count * repeat; ++index) {
                constexpr std::uint32_t mixer = 0x9e3779b1;
                const Copy copy{index, sites.copy(site).key * mixer + index + 1};
                multiplied.add(sites.origins[site], copy, sites.bearer(site), index % repeat != 0);
            }
        }
    };
    if (!numbers.empty()) {
        add_copies(0, numbers[0], numbers[1]);
    } else {
        item.numbers.run(pass.frame, {sites.origins, sites.copies}, pass.workspace.registers,
                         [&](const Program::Batch& batch) { add_copies(batch.first, batch[0], batch[1]); });
    }
    return multiplied;
}

void ShootPlan::add_births(const Item& item, const Sites& sites, const Program::Batch& values, BirthId& last,
                           Sites* tops, Edits& edits) {
    const Place usual = item.birth.place;
    for (std::size_t lane = 0; lane < values.size; ++lane) {
        const std::size_t site = values.first + lane;
        if (sites.chained.empty() || !sites.chained[site]) last = BirthId::none;
        if (values[is_born][lane] == 0) continue;
        const bool extends_chain = last != BirthId::none;
        // Inserted limbs stack up by themselves, each going in right under the origin.
        const bool stands_on_last = extends_chain && usual != Place::below;
        Birth& birth = edits.births.emplace_back(item.birth);
        birth.origin = sites.origins[site];
        birth.bearer = stands_on_last ? last : sites.bearer(site);
        if (usual == Place::straight && values[is_lateral][lane] != 0) birth.place = Place::lateral;
        if (stands_on_last) birth.place = Place::straight;
        if (usual == Place::above) edits.let_anchor_keep(values[split_at][lane]);
        last = static_cast<BirthId>(edits.births.size() - 1);
        if (tops == nullptr) continue;
        if (!extends_chain) tops->add(sites.origins[site], {}, {}, false);
        tops->copies.back() = sites.copy(site);
        tops->bearers.back() = last;
    }
}

// Returns the limbs that bear the entry's own sprouts: the top of each chain.
ShootPlan::Sites ShootPlan::queue(const Item& item, const Sites& given, Numbers numbers, PassState& pass) {
    const Sites multiplied = item.is_multiple ? multiply(item, given, numbers, pass) : Sites{};
    const Sites& sites = item.is_multiple ? multiplied : given;
    const bool needs_tops = !item.sprouts.empty() || item.birth.place == Place::above;
    std::vector<Birth>& births = pass.edits.births;
    births.reserve(capacity_for(births.size() + sites.origins.size(), births.capacity()));
    Sites tops;
    BirthId last = BirthId::none;
    std::vector<double> of_born;
    item.values.run(pass.frame, {sites.origins, sites.copies}, pass.workspace.registers,
                    [&](const Program::Batch& batch) {
                        const std::size_t count = count_nonzero(batch[is_born]);
                        const auto where_born = [&](std::size_t output) {
                            if (count == batch.size) return batch[output];
                            of_born.clear();
                            append_where(batch[output], batch[is_born], count, of_born);
                            return std::span<const double>(of_born);
                        };
                        check_truths(batch[is_born], "chance");
                        if (item.birth.place == Place::straight)
                            check_truths(where_born(is_lateral), "lateral");
                        add_births(item, sites, batch, last, needs_tops ? &tops : nullptr, pass.edits);
                        for (std::size_t i = 0; i < item.attributes.size(); ++i)
                            pass.edits.give_each(item.attributes[i], where_born(first_attribute + i));
                    });
    pass.plant.check_room(pass.edits.births.size());
    for (const Item& sprout : item.sprouts) queue(sprout, tops, {}, pass);
    return tops;
}

}  // namespace meristem::detail
