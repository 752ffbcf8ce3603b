#include <meristem/framework/detail/expression/aggregate.h>
#include <meristem/framework/detail/store/plant_store.h>

namespace meristem::detail {
namespace {

// Visits the members of many limbs in whole batches. The inner program holds no aggregate, and a single batch
// is never shared among threads, so one of these serves a thread.
class MemberVisit {
public:
    void start(const Aggregate& aggregate, const Frame& frame, std::span<const double* const> arguments,
               std::size_t askers) {
        aggregate_ = &aggregate;
        frame_ = &frame;
        arguments_ = arguments;
        subtotals.assign(askers, {});
        members_.clear();
        askers_.clear();
    }

    void add(std::size_t asker, Slot member) {
        members_.push_back(member);
        askers_.push_back(asker);
        if (members_.size() == Program::batch_size) flush();
    }

    void flush() {
        inputs_.resize(std::max(inputs_.size(), arguments_.size()));
        live_.clear();
        for (std::size_t i = 0; i < arguments_.size(); ++i) {
            inputs_[i].clear();
            for (const std::size_t asker : askers_) inputs_[i].push_back(arguments_[i][asker]);
            live_.push_back({static_cast<AttributeId>(i), inputs_[i]});
        }
        aggregate_->program.run(*frame_, {members_, {}, live_}, registers_, [&](const Program::Batch& batch) {
            for (std::size_t lane = 0; lane < batch.size; ++lane)
                subtotals[askers_[lane]].add_limb(batch[0][lane], batch[1][lane], aggregate_->statistic);
        });
        members_.clear();
        askers_.clear();
    }

    std::vector<Subtotal> subtotals;
    std::vector<Slot> listed;

private:
    const Aggregate* aggregate_ = nullptr;
    const Frame* frame_ = nullptr;
    std::span<const double* const> arguments_;
    std::vector<Slot> members_;
    std::vector<std::size_t> askers_;
    std::vector<std::vector<double>> inputs_;
    std::vector<LiveValues> live_;
    Registers registers_;
};

}  // namespace

Term is_member(Terms& terms, const Total& total) {
    Term is_of_kinds = terms.constant(0);
    for (const KindId kind : total.kinds) {
        is_of_kinds = terms.apply(Op::logical_or, is_of_kinds,
                                  kind == KindTable::any_limb
                                      ? terms.constant(1)
                                      : terms.load({.quantity = Quantity::is_kind, .kind = kind}));
    }
    return terms.apply(Op::logical_and, is_of_kinds, total.where);
}

void Aggregate::evaluate(const Frame& frame, std::span<const Slot> slots,
                         std::span<const double* const> arguments, double* out) const {
    thread_local MemberVisit visit;
    visit.start(*this, frame, arguments, slots.size());
    const Tree& tree = frame.plant->tree();
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const Slot top = members == Members::plant ? ground : slots[i];
        visit.listed.clear();
        members == Members::children ? tree.append_children(top, visit.listed)
                                     : tree.append_subtree(top, visit.listed);
        for (const Slot member : visit.listed) {
            if (member != top || members == Members::branch) visit.add(i, member);
        }
    }
    visit.flush();
    for (const Subtotal& subtotal : visit.subtotals) *out++ = subtotal.result(statistic);
}

}  // namespace meristem::detail
