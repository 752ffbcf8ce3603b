#pragma once

#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/store/edits.h>

#include <array>
#include <span>
#include <vector>

namespace meristem::detail {

struct PassState;

/// The compiled value of a `start`, `sprout`, `insert` or `split` key.
class ShootPlan {
public:
    enum class Action { start, sprout, insert, split };

    /// `origins` are the kinds that a limb can have when it is split. Throws InvalidInput.
    ShootPlan(const Node& node, Action action, const Scope& scope, const std::vector<KindId>& origins = {});

    /// 0 only if it is certain that nothing is born.
    [[nodiscard]] Term may_bear() const { return may_bear_; }
    /// Every term that it evaluates.
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

    /// The `count` and `repeat` of each entry that is worked out on the rule's own limbs. They often share
    /// work with the rule's other values.
    [[nodiscard]] const std::vector<Term>& numbers() const { return numbers_; }

    /// For each of `numbers`, a value for each origin.
    using Numbers = std::span<const std::vector<double>>;
    /// Queues the births for each of these limbs. It works out the numbers itself if there are none.
    void queue(PassState& pass, std::span<const Slot> origins, Numbers numbers = {}) const;

private:
    /// One entry of the list.
    struct Item {
        Birth birth;
        std::array<Term, 2> number_terms{};  ///< `count`, then `repeat`.
        Program numbers;
        bool is_multiple = false;
        Program values;  ///< Whether it is born, whether it is lateral, `at`, then the attributes.
        std::vector<AttributeId> attributes;
        std::vector<Item> sprouts;
    };

    /// Where an entry is to be worked out: once for each lane. On the rule's own limbs, only `origins` is
    /// filled.
    struct Sites {
        std::vector<Slot> origins;
        std::vector<Copy> copies{};
        std::vector<BirthId> bearers{};
        std::vector<bool> chained{};  ///< It stands on the last birth, as the next of a `repeat`.

        void add(Slot origin, Copy copy, BirthId bearer, bool on_last);
        [[nodiscard]] Copy copy(std::size_t site) const { return copies.empty() ? Copy{} : copies[site]; }
        [[nodiscard]] BirthId bearer(std::size_t site) const {
            return bearers.empty() ? BirthId::none : bearers[site];
        }
    };

    class Compiler;

    static Sites multiply(const Item& item, const Sites& sites, Numbers numbers, PassState& pass);
    static Sites queue(const Item& item, const Sites& given, Numbers numbers, PassState& pass);
    /// `last` is the latest birth of a `repeat`.
    static void add_births(const Item& item, const Sites& sites, const Program::Batch& values, BirthId& last,
                           Sites* tops, Edits& edits);

    std::vector<Item> items_;
    bool is_chain_;  ///< Each entry stands on the one before, as the pieces of a split do.
    Term may_bear_{};
    std::vector<Term> terms_;
    std::vector<Term> numbers_;
};

}  // namespace meristem::detail
