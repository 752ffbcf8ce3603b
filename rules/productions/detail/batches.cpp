#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/rules/productions/detail/batches.h>

namespace meristem::detail::productions {

std::size_t Batches::run(Symbol symbol, std::span<const Slot> slots, std::vector<Slot>& left_over) {
    changed_ = 0;
    lanes_.resize(word_.grammar().variable_count);
    while (!slots.empty()) {
        const std::span<const Slot> batch = slots.first(std::min(slots.size(), Program::batch_size));
        slots = slots.subspan(batch.size());
        open_.assign(batch.begin(), batch.end());

        for (const Production* production : word_.grammar().rewriting.for_symbol[symbol]) {
            if (!production->batch) {
                left_over.insert(left_over.end(), open_.begin(), open_.end());
                break;
            }
            if (production->looks_far) pass_.keep_awake(open_);
            match(*production);
            if (matched_.empty()) continue;
            if (production->reads_changing_values) pass_.keep_awake(matched_);
            gather(*production);
            production->batch->run(
                pass_.frame, {matched_, {}, live_}, pass_.workspace.registers,
                [&](const Program::Batch& results) { sort_out(*production, results, left_over); });
        }
    }
    return changed_;
}

void Batches::match(const Production& production) {
    matched_.clear();
    if (!production.has_context()) return matched_.swap(open_);
    found_.resize(production.left.size() + production.right.size());
    contexts_.resize(std::max(contexts_.size(), found_.size()));
    std::erase_if(open_, [&](Slot slot) {
        if (!word_.match_left(production.left, slot, found_.data()) ||
            !word_.match_right(production.right, slot, found_.data() + production.left.size()))
            return false;
        for (std::size_t place = 0; place < found_.size(); ++place)
            contexts_[place][matched_.size()] = found_[place];
        matched_.push_back(slot);
        return true;
    });
}

std::span<double> Batches::lane_for(Variable variable) {
    const std::span<double> lane = std::span(lanes_[variable]).first(matched_.size());
    live_.push_back({static_cast<AttributeId>(variable), lane});
    return lane;
}

void Batches::gather(std::span<const Formal> formals, std::size_t first_place, const Production& production) {
    const Grammar& grammar = word_.grammar();
    for (std::size_t place = 0; place < formals.size(); ++place) {
        for (std::size_t i = 0; i < grammar.symbols[formals[place].symbol].arity; ++i) {
            const std::size_t variable = index_of(formals[place].first) + i;
            if (!production.reads[variable]) continue;
            word_.plant()
                .column(grammar.parameters[i])
                .gather(std::span<const Slot>(contexts_[first_place + place]).first(matched_.size()),
                        lane_for(static_cast<Variable>(variable)).data());
        }
    }
}

void Batches::gather(const Production& production) {
    const Grammar& grammar = word_.grammar();
    live_.clear();
    const Formal& own = production.strict.front();
    const SlotBatch limbs(matched_);
    for (std::size_t i = 0; i < grammar.symbols[own.symbol].arity; ++i)
        word_.plant()
            .column(grammar.parameters[i])
            .gather(limbs, lane_for(static_cast<Variable>(index_of(own.first) + i)).data());
    gather(production.left, 0, production);
    gather(production.right, production.left.size(), production);
    grammar.globals.for_each_id([&](Variable global) {
        if (production.reads[index_of(global)])
            std::ranges::fill(lane_for(global), machine_.registers[global]);
    });
    for (const Input& input : production.inputs) {
        input.program.run(pass_.frame, {matched_}, pass_.workspace.registers,
                          [&](const Program::Batch& values) {
                              std::ranges::copy(values[0], lane_for(input.variable).begin());
                          });
    }
}

// What is not a number is left over too, for the Rewriter to report.
MERISTEM_WIDEST_VECTORS void Batches::sort_out(const Production& production, const Program::Batch& results,
                                               std::vector<Slot>& left_over) {
    const Dialect& dialect = word_.grammar().dialect;
    const double largest =
        dialect.is_single_precision ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max();
    const bool is_update = production.keeps_symbols();
    const std::span<const double> truths = results[0];
    for (std::size_t i = 0; i < results.size; ++i)
        is_chosen_[i] = is_update && std::abs(truths[i]) > 0 ? 1 : 0;
    for (std::size_t output = 1; output < production.batch->output_count(); ++output) {
        const std::span<const double> values = results[output];
        for (std::size_t i = 0; i < results.size; ++i)
            is_chosen_[i] = std::abs(values[i]) <= largest ? is_chosen_[i] : 0;
    }
    const std::size_t chosen = count_nonzero(std::span<const double>(is_chosen_).first(results.size));
    if (chosen > 0) pass_.plant.agendas[production.counter].fired = 1;
    for (std::size_t i = 0; i < results.size && chosen < results.size; ++i) {
        if (is_chosen_[i] == 0) (truths[i] == 0 ? open_ : left_over).push_back(matched_[i]);
    }
    if (is_update) update(production, results);
}

MERISTEM_WIDEST_VECTORS void Batches::update(const Production& production, const Program::Batch& results) {
    const Dialect dialect = word_.grammar().dialect;
    const Formal& own = production.strict.front();
    const std::size_t size = results.size;
    Lane has_changed{};
    auto& [slots, values] = changes_;
    for (std::size_t parameter = 0; parameter + 1 < production.batch->output_count(); ++parameter) {
        const std::span<const double> wanted = results[parameter + 1];
        const Lane& before = lanes_[static_cast<Variable>(index_of(own.first) + parameter)];
        std::size_t count = 0;
        for (std::size_t i = 0; i < size; ++i) {
            values[i] = is_chosen_[i] != 0 ? dialect.stored(wanted[i]) : before[i];
            has_changed[i] = values[i] != before[i] ? 1 : has_changed[i];
            count += values[i] != before[i] ? 1U : 0U;
        }
        if (count == 0) continue;
        std::ranges::copy(matched_, slots.begin());
        for (std::size_t i = 0, kept = 0; i < size && count < size; ++i) {
            const double value = values[i];
            slots[kept] = matched_[i];
            values[kept] = value;
            kept += value != before[i] ? 1U : 0U;
        }
        Write& write = splicer_.writes_for(own.symbol, parameter);
        write.slots.insert(write.slots.end(), slots.data(), slots.data() + count);
        write.values.insert(write.values.end(), values.data(), values.data() + count);
    }
    changed_ += count_nonzero(has_changed);
}

}  // namespace meristem::detail::productions
