#include <meristem/framework/detail/formats/limb_columns.h>
#include <meristem/framework/exports.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace meristem {
namespace detail {
namespace {

constexpr const char* mtg_header =
    "CODE:\tFORM-A\n\n"
    "CLASSES:\nSYMBOL\tSCALE\tDECOMPOSITION\tINDEXATION\tDEFINITION\n"
    "$\t0\tFREE\tFREE\tIMPLICIT\nP\t1\tFREE\tFREE\tEXPLICIT\nI\t2\tNONE\tFREE\tEXPLICIT\n\n"
    "DESCRIPTION:\nLEFT\tRIGHT\tRELTYPE\tMAX\nI\tI\t<\t1\nI\tI\t+\t?\n\n"
    "FEATURES:\nNAME\tTYPE\n";

// The format has no quotes, and most punctuation means something in it.
std::string mtg_text(const std::string& text) {
    std::string encoded;
    for (const char letter : text) {
        const bool is_plain = (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
                              (letter >= 'A' && letter <= 'Z') || letter == '_' || letter == '-' ||
                              letter == '.';
        encoded +=
            is_plain ? std::string(1, letter) : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    }
    return encoded;
}

// A plus in an exponent would start a branch.
std::string mtg_number(double value) {
    std::string text = fmt::format("{}", value + 0.0);
    std::erase(text, '+');
    return text;
}

// OpenAlea's own features are capitalised, apart from a few. Its reader also passes features as keyword
// arguments, where they must not meet the names of its parameters. The last four are ours.
bool is_taken_in_mtg(const std::string& name) {
    constexpr std::array<std::string_view, 13> taken{
        "label",      "index",        "edge_type", "_line", "self",  "parent", "child",
        "complex_id", "component_id", "species",   "kind",  "order", "age"};
    return std::ranges::count(taken, name) > 0 || (name[0] >= 'A' && name[0] <= 'Z');
}

class MtgCoder {
public:
    MtgCoder(const World& world, std::ostream& out)
        : out_(out), attributes_(other_attributes(WorldState::of(world))) {
        attributes_.insert({"length", "radius"});
        for (const Plant* plant : world.plants()) {
            for (const Limb& limb : plant->limbs())
                code_columns_ = std::max(code_columns_, static_cast<std::size_t>(limb.order()) + 2);
        }
    }

    void write_features() {
        std::vector<std::pair<std::string, const char*>> features{
            {"XX", "REAL"},        {"YY", "REAL"},     {"ZZ", "REAL"},  {"TopDiameter", "REAL"},
            {"species", "STRING"}, {"kind", "STRING"}, {"age", "REAL"}, {"order", "INT"}};
        for (const std::string& name : attributes_)
            features.emplace_back(is_taken_in_mtg(name) ? prefixed_attribute(name, attributes_) : name,
                                  "REAL");
        for (const auto& [name, type] : features) out_ << name << '\t' << type << '\n';
        out_ << "\nMTG:\nTOPO" << std::string(code_columns_ - 1, '\t');
        for (const auto& [name, type] : features) out_ << '\t' << name;
        out_ << '\n';
    }

    // An axis keeps to one column, and its laterals come in the next, before it goes on.
    void write(const Plant& plant) {
        start_row(0, fmt::format("/P{}", index_of(plant.id())), plant.position());
        out_ << "\t\t" << mtg_text(plant.species()) << '\n';
        std::vector<std::pair<const Limb*, std::size_t>> pending;
        const auto add_all = [&](const LimbList& limbs, std::size_t column) {
            for (std::size_t i = limbs.size(); i > 0; --i) pending.emplace_back(&limbs[i - 1], column);
        };
        add_all(plant.roots(), 1);
        while (!pending.empty()) {
            const auto [limb, column] = pending.back();
            pending.pop_back();
            write(*limb, column);
            if (limb->next() != nullptr) pending.emplace_back(limb->next(), column);
            add_all(limb->laterals(), column + 1);
        }
    }

private:
    // OpenAlea has z up.
    void start_row(std::size_t column, const std::string& code, const Vec3& at) {
        out_ << std::string(column, '\t') << code << std::string(code_columns_ - column, '\t')
             << mtg_number(at.x) << '\t' << mtg_number(-at.z) << '\t' << mtg_number(at.y);
    }

    void write(const Limb& limb, std::size_t column) {
        const char* const link = limb.is_lateral() ? "+" : "^<";
        start_row(column,
                  fmt::format("{}I{}", limb.parent() == nullptr ? "/" : link, index_of(limb.id().serial)),
                  limb.tip());
        out_ << '\t' << mtg_number(2 * limb.radius() * (limb.is("stem") ? limb.get("taper") : 1)) << "\t\t"
             << mtg_text(limb.kind()) << '\t' << mtg_number(limb.age());
        // No + leads to a lateral on the ground, so the links alone do not give the order.
        out_ << '\t' << limb.order();
        for (const std::string& name : attributes_)
            out_ << '\t' << (limb.has(name) ? mtg_number(limb.get(name)) : "");
        out_ << '\n';
    }

    std::ostream& out_;
    std::set<std::string> attributes_;
    std::size_t code_columns_ = 2;
};

}  // namespace
}  // namespace detail

void write_mtg(const World& world, const Provenance& provenance, std::ostream& out) {
    out << "# " << provenance.json() << '\n' << detail::mtg_header;
    detail::MtgCoder coder(world, out);
    coder.write_features();
    for (const Plant* plant : world.plants()) {
        if (plant->size() > 0) coder.write(*plant);
    }
}

}  // namespace meristem
