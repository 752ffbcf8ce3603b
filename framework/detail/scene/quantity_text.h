#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/schema/kind_table.h>

namespace meristem::detail {

/// The `unit` and `doc` among a node's keys. Throws InvalidInput.
[[nodiscard]] inline QuantityText read_quantity_text(const Node& node) {
    const Node* unit = node.find("unit");
    const Node* doc = node.find("doc");
    return {unit != nullptr ? unit->text("a unit") : "", doc != nullptr ? doc->text("a description") : ""};
}

/// An attribute or a plant's variable is declared by its first value, or as {default, unit, doc}. Throws
/// InvalidInput.
[[nodiscard]] inline Entry with_first_value(const Entry& declaration) {
    if (declaration.value->type != Node::Type::map) return declaration;
    check_keys(*declaration.value, Syntax::quantity);
    const Node* given = declaration.value->find("default");
    return {declaration.key, given != nullptr
                                 ? NodePtr(declaration.value, given)
                                 : std::make_shared<const Node>(Node::of_text("0", declaration.key->where))};
}

}  // namespace meristem::detail
