#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/kind_loader.h>
#include <meristem/framework/detail/scene/quantity_text.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr const char* default_base = "stem";

bool reads_attributes_of_relatives(const Terms& terms, Term value) {
    return std::ranges::any_of(terms.needed_for(std::span(&value, 1)), [&](Term term) {
        const Probe& probe = terms[term].probe;
        return terms[term].op == Op::aggregate ||
               (terms[term].op == Op::load && probe.quantity == Quantity::attribute &&
                probe.whose != Whose::own);
    });
}

class KindLoader {
public:
    KindLoader(const std::vector<KindText>& texts, const Parameters& parameters, KindTable& kinds)
        : texts_(texts), parameters_(parameters), kinds_(kinds), registered_(kinds) {}

    // All names first, so that a default can read any kind's attribute from a relative.
    std::vector<KindId> load() {
        for (const KindText& text : texts_) declare_with_bases(text);
        // Registered kinds come first in the table, and every kind after its base.
        std::ranges::sort(declared_, {}, &Declared::id);
        std::vector<KindId> ids;
        for (const auto& [text, id] : declared_) {
            if (!is_registered(id)) kinds_.inherit_defaults(id);
            for (const Node* layer : text->layers) set_defaults(id, *layer);
            ids.push_back(id);
        }
        return ids;
    }

private:
    static const Node* base_name(const KindText& text) {
        const Node* name = nullptr;
        for (const Node* layer : text.layers) {
            if (const Node* own = base_of(*layer)) name = own;
        }
        return name;
    }

    // A kind that extends its own name means the registered one.
    [[nodiscard]] const KindText* base_text(const KindText& text) const {
        const Node* name = base_name(text);
        const std::string wanted = name != nullptr ? name->text("the name of a kind") : implied_base(text);
        const auto found =
            std::ranges::find(texts_, wanted, [](const KindText& other) { return other.name->scalar; });
        return found == texts_.end() || &*found == &text ? nullptr : &*found;
    }

    [[nodiscard]] std::string implied_base(const KindText& text) const {
        return registered_.find_kind(text.name->scalar) ? text.name->scalar : default_base;
    }

    [[nodiscard]] KindId registered_base(const KindText& text) const {
        const Node* name = base_name(text);
        if (name == nullptr) return registered_.kind(implied_base(text), text.name->where);
        if (const auto id = registered_.find_kind(name->scalar)) return *id;
        std::vector<std::string> names = registered_.kind_names();
        for (const KindText& other : texts_) {
            if (&other != &text) names.push_back(other.name->scalar);
        }
        name->fail(unknown_name("kind", name->scalar, names));
    }

    [[nodiscard]] bool is_declared(const KindText& text) const {
        return std::ranges::find(declared_, &text, &Declared::text) != declared_.end();
    }

    void declare_with_bases(const KindText& text) {
        std::vector<const KindText*> line;
        for (const KindText* step = &text; step != nullptr && !is_declared(*step); step = base_text(*step)) {
            if (std::ranges::find(line, step) != line.end()) {
                step->name->fail(fmt::format("kind '{}' extends itself", step->name->scalar));
            }
            line.push_back(step);
        }
        std::for_each(line.rbegin(), line.rend(), [this](const KindText* step) { declare(*step); });
    }

    [[nodiscard]] bool is_registered(KindId kind) const { return kind < registered_.kinds().next_id(); }

    // The kind, and those so far that extend it.
    [[nodiscard]] std::vector<KindId> family_of(KindId base) const {
        std::vector<KindId> family;
        kinds_.kinds().for_each_id([&](KindId kind) {
            if (kinds_.extends(kind, base)) family.push_back(kind);
        });
        return family;
    }

    // The kind, and the registered ones that have its default for the attribute. The scene's own inherit
    // later.
    [[nodiscard]] std::vector<KindId> sharing_default(KindId base, AttributeId attribute) const {
        if (!is_registered(base)) return {base};
        const auto initial = [&](KindId kind) {
            const IdVector<AttributeId, Field>& fields = registered_[kind].fields;
            return attribute < fields.next_id() ? fields[attribute].initial : 0.0;
        };
        std::vector<KindId> family = family_of(base);
        std::erase_if(family,
                      [&](KindId kind) { return !is_registered(kind) || initial(kind) != initial(base); });
        return family;
    }

    void declare(const KindText& text) {
        const KindText* own_base = base_text(text);
        const KindId base = own_base != nullptr ? kinds_.kind(own_base->name->scalar) : registered_base(text);
        const bool refines = kinds_[base].name == text.name->scalar;
        const KindId id =
            refines ? base
                    : at_place(text.name->where, [&] { return kinds_.derive(text.name->scalar, base); });
        for (const Node* layer : text.layers) {
            const Node* attributes = layer->find("attributes");
            if (attributes == nullptr) continue;
            for (const Entry& entry : attributes->entries("attributes and their defaults")) {
                if (entry.value->type == Node::Type::map)
                    kinds_.attribute_texts[entry.name()] = read_quantity_text(*entry.value);
                for (const KindId heir : family_of(id))
                    at_place(entry.key->where, [&] { return kinds_.declare(heir, entry.name()); });
            }
        }
        declared_.push_back({&text, id});
    }

    void set_defaults(KindId kind, const Node& layer) {
        for (const Entry& entry : layer.map) {
            if (entry.name() == "attributes") {
                for (const Entry& added : entry.value->map) set_default(kind, with_first_value(added));
            } else if (entry.name() != "extends" && entry.name() != "extend") {
                check_key(kind, entry);
                set_default(kind, entry);
            }
        }
    }

    void check_key(KindId kind, const Entry& entry) const {
        if (kinds_.find_attribute(kind, entry.name()) || kinds_.find_colour(entry.name())) return;
        std::vector<std::string> names = kinds_.attribute_names(kind);
        names.insert(names.end(), {"extends", "attributes"});
        entry.key->fail(fmt::format("kind '{}' has no attribute '{}' (new ones go under 'attributes'){}",
                                    kinds_[kind].name, entry.name(), suggestion(entry.name(), names)));
    }

    void set_default(KindId kind, const Entry& entry) {
        Terms terms;
        std::set<AttributeId> used;
        const Scope scope = Scope(terms, parameters_).with_kinds(kinds_).with_limb({kind}, used);
        for (const Assignment& assignment : scope.assign(entry, std::span(&kind, 1))) {
            const auto value = terms.constant_value(assignment.value);
            const auto program = value ? nullptr : std::make_shared<const Program>(terms, assignment.value);
            for (const KindId heir : sharing_default(kind, assignment.attribute)) {
                if (value) {
                    at_place(entry.value->where,
                             [&] { kinds_.set_default(heir, assignment.attribute, *value); });
                } else {
                    kinds_.set_default(heir,
                                       {assignment.attribute, program, key_of(" default " + entry.name()),
                                        reads_attributes_of_relatives(terms, assignment.value)});
                }
            }
        }
    }

    struct Declared {
        const KindText* text;
        KindId id;
    };

    const std::vector<KindText>& texts_;
    const Parameters& parameters_;
    KindTable& kinds_;
    KindTable registered_;
    std::vector<Declared> declared_;  ///< Bases first.
};

}  // namespace

std::vector<KindId> load_kinds(const std::vector<KindText>& texts, const Parameters& parameters,
                               KindTable& kinds) {
    return KindLoader(texts, parameters, kinds).load();
}

}  // namespace meristem::detail
