#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/numerals.h>
#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/take_reader.h>

#include <algorithm>

namespace meristem::detail {

bool can_take(const RuleClass& rule) {
    return std::ranges::count(rule.keys, "when", &RuleKey::name) > 0 &&
           std::ranges::count(rule.keys, "take", &RuleKey::name) == 0;
}

Take read_take(const Node& node) {
    if (node.type != Node::Type::map) node.fail_type("keys such as {count: 2, highest: radius}");
    check_keys(node, Syntax::take);
    Take take;
    if (const Node* count = node.find("count")) {
        take.count = Formula(*count);
        // A formula is rounded down in good faith, but a plain number that needs it is a slip.
        if (const auto plain = plain_number(count->text("a number of limbs")))
            at_place(count->where, [&] { return whole_number(*plain, "count", 0, 1e9); });
    }
    if (const Node* highest = node.find("highest")) take.highest = Formula(*highest);
    if (const Node* lowest = node.find("lowest")) take.lowest = Formula(*lowest);
    if (take.highest.has_value() == take.lowest.has_value())
        node.fail("'take' needs either 'highest' or 'lowest', to say what limbs are ranked by");
    if (const Node* per = node.find("per"); per != nullptr && per->text("plant or parent") != "plant") {
        if (per->scalar != "parent") per->fail(unknown_name("group", per->scalar, {"plant", "parent"}));
        take.per = Take::Per::parent;
    }
    return take;
}

}  // namespace meristem::detail
