#include <meristem/rules/productions/detail/batches.h>
#include <meristem/rules/productions/detail/derivation.h>
#include <meristem/rules/productions/detail/rewriter.h>

namespace meristem::detail::productions {
namespace {

struct StepMemory {
    std::vector<Slot> awake;
    IdVector<Symbol, std::vector<Slot>> by_symbol;
    std::vector<Slot> singly;
    std::vector<Write> undrawn;
    SlotSet replaced;
    SlotSet held;
    Word successor;
};

// One derivation step of one plant. Every production sees the word as it was before.
class Step {
public:
    Step(PassState& pass, const std::vector<bool>& is_batched)
        : pass_(pass),
          word_(pass.plant),
          grammar_(word_.grammar()),
          memory_(pass.workspace.storage<StepMemory>()),
          is_batched_(is_batched),
          rewriter_(word_, pass.plant.variables.edit()),
          splicer_(word_, pass.edits, memory_.undrawn) {
        rewriter_.count_in(pass.plant.agendas);
    }

    void run() {
        const std::uint64_t fired_before = pass_.agenda.fired;
        memory_.undrawn.resize(grammar_.parameters.size());
        for (Write& write : memory_.undrawn) {
            write.slots.clear();
            write.values.clear();
        }
        memory_.replaced.clear();
        if (grammar_.step_count) ++rewriter_.machine().registers[*grammar_.step_count];
        rewriter_.run(grammar_.before_each, combine_keys(pass_.frame.random_key, 1));
        grammar_.runs_in_order ? rewrite_whole_word() : rewrite_awake();
        rewriter_.run(grammar_.after_each, combine_keys(pass_.frame.random_key, 2));
        if (grammar_.step_count &&
            rewriter_.machine().registers[*grammar_.step_count] == static_cast<double>(grammar_.last_step))
            rewriter_.run(grammar_.at_end, combine_keys(pass_.frame.random_key, 3));
        rewriter_.save(pass_.plant.variables.edit());
        write_undrawn();
        pass_.plant.agendas[grammar_.usage.firings].fired += pass_.agenda.fired - fired_before;
        // Steps have to be counted even while every module rests.
        if (grammar_.step_count) pass_.keep_awake(pass_.slots.first(1));
    }

private:
    void rewrite_whole_word() {
        for (Reader reader = Reader::at_start(word_); !reader.is_at_end();) {
            const Slot slot = reader.slot();
            if (slot != ground && !pass_.plant.newborn().contains(slot) && rewrite(slot)) {
                reader.skip_to_close();
            } else {
                reader.advance();
            }
        }
    }

    void rewrite_awake() {
        std::span<const Slot> awake = pass_.slots;
        const Reach reach{std::max(grammar_.rewriting.reach.down, grammar_.decomposition.reach.down),
                          std::max(grammar_.rewriting.reach.up, grammar_.decomposition.reach.up)};
        if (!reach.is_none()) {
            memory_.awake.assign(awake.begin(), awake.end());
            word_.widen(memory_.awake, reach, pass_.workspace.marks);
            if (!pass_.plant.newborn().empty())
                std::erase_if(memory_.awake, [&](Slot slot) { return pass_.plant.newborn().contains(slot); });
            pass_.plant.turn.visited += memory_.awake.size() - awake.size();
            awake = memory_.awake;
        }
        memory_.by_symbol.resize(grammar_.symbols.size());
        for (std::vector<Slot>& slots : memory_.by_symbol) slots.clear();
        for (const Slot slot : awake) memory_.by_symbol[word_.symbol(slot)].push_back(slot);

        std::vector<Slot>& singly = memory_.singly;
        singly.clear();
        Batches batches(word_, pass_, splicer_, rewriter_.machine());
        grammar_.symbols.for_each_id([&](Symbol symbol) {
            const std::vector<Slot>& slots = memory_.by_symbol[symbol];
            if (!can_change(symbol)) return;
            if (is_batched_[index_of(symbol)]) {
                run_batches(batches, symbol, slots);
            } else {
                singly.insert(singly.end(), slots.begin(), slots.end());
            }
        });
        // Of two predecessors that overlap, the left one wins.
        const Tree& tree = word_.tree();
        if (grammar_.has_long_predecessors)
            std::ranges::sort(singly, {},
                              [&](Slot slot) { return std::pair(tree.level(slot), tree.serial(slot)); });
        for (const Slot slot : singly) rewrite(slot);
        // In an order that sleep has no part in, since it decides which slots are used next.
        std::ranges::sort(pass_.edits.cuts);
        std::ranges::sort(pass_.edits.dissolutions);
        std::ranges::sort(pass_.edits.conversions, {}, &Conversion::slot);
    }

    // Where no module reads another, new values are stored while their limbs are still in the cache.
    void run_batches(Batches& batches, Symbol symbol, std::span<const Slot> slots) {
        const bool are_independent = grammar_.rewriting.reach.is_none() &&
                                     grammar_.decomposition.reach.is_none() &&
                                     grammar_.limb_reads.topics.empty() && !grammar_.has_long_predecessors;
        const std::size_t stretch = are_independent ? 2048 : slots.size();
        for (std::size_t first = 0; first < slots.size(); first += stretch) {
            pass_.agenda.fired += batches.run(
                symbol, slots.subspan(first, std::min(stretch, slots.size() - first)), memory_.singly);
            if (are_independent) write_undrawn();
        }
    }

    [[nodiscard]] bool can_change(Symbol symbol) const {
        return !grammar_.rewriting.for_symbol[symbol].empty() ||
               !grammar_.decomposition.for_symbol[symbol].empty() ||
               grammar_.symbols[symbol].command == Command::cut;
    }

    // True if it cuts off the rest of its branch.
    bool rewrite(Slot slot) {
        if (memory_.replaced.contains(slot) || !can_change(word_.symbol(slot))) return false;
        const bool applies = rewriter_.rewrite(slot, pass_.frame.random_key, memory_.successor);
        if (rewriter_.is_restless()) pass_.keep_awake(std::span(&slot, 1));
        if (!applies) {
            if (word_.entry(slot).command != Command::cut) return false;
            pass_.edits.cuts.push_back(slot);
            ++pass_.agenda.fired;
            return true;
        }
        const std::span<const Slot> limbs = rewriter_.replaced();
        if (limbs.size() > 1) {
            // They stay awake: were this predecessor to lose to another, theirs would get a turn.
            for (const Slot other : limbs) {
                if (other == ground) continue;
                memory_.replaced.insert(other);
                pass_.agenda.awake.insert(other);
            }
        }
        if (splicer_.replace(limbs, memory_.successor)) {
            ++pass_.agenda.fired;
            pass_.keep_awake(limbs.first(1));
        }
        pass_.plant.check_room(pass_.edits.births.size());
        return false;
    }

    void write_undrawn() {
        SlotSet& turtle = pass_.plant.agendas[grammar_.turtle.rule].awake;
        std::swap(turtle, memory_.held);
        for (std::size_t i = 0; i < memory_.undrawn.size(); ++i) {
            Write& write = memory_.undrawn[i];
            if (!write.slots.empty()) pass_.plant.set(grammar_.parameters[i], write.slots, write.values);
            write.slots.clear();
            write.values.clear();
        }
        turtle.clear();
        std::swap(turtle, memory_.held);
    }

    PassState& pass_;
    const LivingWord word_;
    const Grammar& grammar_;
    StepMemory& memory_;
    const std::vector<bool>& is_batched_;
    Rewriter rewriter_;
    Splicer splicer_;
};

class Derivation final : public Rule {
public:
    explicit Derivation(const Grammar& grammar) : grammar_(grammar) {
        grammar.symbols.for_each_id([&](Symbol symbol) {
            is_batched_.push_back(
                !(grammar.is_stochastic && grammar.rewriting.for_symbol[symbol].size() > 1) &&
                grammar.decomposition.for_symbol[symbol].empty() &&
                grammar.symbols[symbol].command != Command::cut);
        });
        for (const ProductionSet* set : {&grammar.rewriting, &grammar.decomposition}) {
            for (const Production& production : set->all) {
                for (const Formal& formal : std::span(production.strict).subspan(1))
                    is_batched_[index_of(formal.symbol)] = false;
            }
        }
    }

    void declare(Reads& reads) const override {
        Dependencies& dependencies = reads.dependencies();
        dependencies.declared = true;
        dependencies.everything = grammar_.runs_in_order || grammar_.limb_reads.everything;
        dependencies.plant_variables = grammar_.limb_reads.plant_variables;
        dependencies.topics = grammar_.limb_reads.topics;
        for (const AttributeId parameter : grammar_.parameters)
            dependencies.add(topic_of(parameter), Whose::own);
        if (grammar_.rewriting.reach.is_none() && grammar_.decomposition.reach.is_none() &&
            !grammar_.step_count)
            return;
        dependencies.add(Topic::parent_link, Whose::own);
        dependencies.add(Topic::child_links, Whose::own);
    }

    void run(Pass& pass) const override { Step(pass.state(), is_batched_).run(); }

private:
    const Grammar& grammar_;  ///< The species holds both.
    std::vector<bool> is_batched_;
};

}  // namespace

void plant_axiom(PassState& pass) {
    const LivingWord word(pass.plant);
    Rewriter rewriter(word, pass.plant.variables.edit());
    Word axiom;
    rewriter.make_axiom(axiom);
    rewriter.save(pass.plant.variables.edit());
    pass.plant.agendas[word.grammar().usage.plantings].fired = 1;
    std::vector<Write> none;
    Splicer(word, pass.edits, none).plant(axiom);
}

std::shared_ptr<const Rule> derivation_rule(const Grammar& grammar) {
    return std::make_shared<const Derivation>(grammar);
}

}  // namespace meristem::detail::productions
