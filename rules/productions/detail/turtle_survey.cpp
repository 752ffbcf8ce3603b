#include <meristem/framework/detail/engine/commit.h>
#include <meristem/rules/productions/detail/layout.h>

#include <fmt/format.h>

namespace meristem::detail::productions {
namespace {

class TurtleSurvey {
public:
    TurtleSurvey(Grammar& grammar, KindTable& kinds)
        : grammar_(grammar), kinds_(kinds), layout_(grammar.turtle), style_(grammar.style) {}

    void run() {
        for (SymbolEntry& entry : grammar_.symbols) entry.is_drawn_from.assign(entry.arity, false);
        note(grammar_.axiom, false);
        for (const ProductionSet* set : grammar_.sets()) {
            for (const Production& production : set->all) note(production, set == &grammar_.homomorphism);
        }
        sags_ = style_.sag.elasticity != 0 || uses(Command::set_sag, Command::set_sag);
        for (const auto& [symbol, command] : uses_) describe(grammar_.symbols[symbol], command);
        describe_homomorphism();
        for (const SymbolEntry& entry : grammar_.symbols) {
            layout_.needs_poses = layout_.needs_poses || entry.needs_pose;
            layout_.has_open_polygons = layout_.has_open_polygons || entry.closes_polygon;
        }
        choose_looks();
        declare_columns();
    }

private:
    [[nodiscard]] bool uses(Command first, Command last) const {
        return std::ranges::any_of(uses_,
                                   [&](const auto& use) { return is_between(use.second, first, last); });
    }

    [[nodiscard]] bool depends_on_pose(Command command) const {
        return is_query(command) || is_between(command, Command::upright, Command::move_to) ||
               (is_step(command) && (sags_ || !style_.pulls.empty()));
    }

    void note(const Production& production, bool is_image) {
        std::string prefix;
        std::vector<int> polygons{0};  // Open ones, in each branch.
        bool straddles = false;
        for (const Symbol symbol : production.successor) {
            const SymbolEntry& entry = grammar_.symbols[symbol];
            const Command command = command_named(prefix + entry.name, entry.arity, grammar_.dialect);
            prefix += entry.name;
            if (command != Command::prefix) prefix.clear();
            uses_.emplace(symbol, command);
            if (is_image) in_images_.insert(command);
            if (symbol == symbols::open) polygons.push_back(0);
            polygons.back() += static_cast<int>(command == Command::open_polygon) -
                               static_cast<int>(command == Command::close_polygon);
            straddles =
                straddles || polygons.back() < 0 || (symbol == symbols::close && polygons.back() != 0);
            if (symbol == symbols::close) polygons.pop_back();
        }
        straddles = straddles || polygons.back() != 0;
        layout_.has_straddling_polygons = layout_.has_straddling_polygons || straddles;
        images_straddle_ = images_straddle_ || (is_image && straddles);
    }

    void describe(SymbolEntry& entry, Command command) const {
        if (command <= Command::pop && !entry.is_organ) return;
        const bool is_plain = entry.is_organ || command <= Command::around;
        std::fill_n(entry.is_drawn_from.begin(),
                    is_plain ? std::min<std::size_t>(entry.arity, 1) : entry.arity, true);
        entry.needs_pose = entry.needs_pose || depends_on_pose(command);
        entry.may_turn = entry.may_turn || is_between(command, Command::left, Command::least_twist) ||
                         (is_step(command) && depends_on_pose(command));
        entry.closes_polygon = entry.closes_polygon || command == Command::close_polygon;
        entry.is_figure = entry.is_figure || command == Command::close_polygon ||
                          is_between(command, Command::sphere, Command::surface);
    }

    void describe_homomorphism() {
        const ProductionSet& set = grammar_.homomorphism;
        const auto is_restless = [](const Production& production) {
            return production.reads_changing_values || production.looks_far;
        };
        const bool is_restless_deeper = set.depth > 1 && std::ranges::any_of(set.all, is_restless);
        for (const Production& production : set.all) {
            SymbolEntry& entry = grammar_.symbols[production.strict.front().symbol];
            entry.is_figure = entry.may_turn = true;
            entry.closes_polygon = entry.closes_polygon || images_straddle_;
            entry.has_restless_image =
                entry.has_restless_image || is_restless_deeper || is_restless(production);
            entry.needs_pose = entry.needs_pose || std::ranges::any_of(in_images_, [this](Command command) {
                                   return depends_on_pose(command);
                               });
            for (const auto* formals : {&production.left, &production.strict, &production.right}) {
                for (const Formal& formal : *formals) note_read(production, formal);
            }
        }
    }

    void note_read(const Production& production, const Formal& formal) {
        SymbolEntry& entry = grammar_.symbols[formal.symbol];
        for (std::size_t i = 0; i < entry.arity; ++i) {
            if (production.reads[index_of(formal.first) + i]) entry.is_drawn_from[i] = true;
        }
    }

    void choose_looks() {
        const bool states_widths = style_.width || uses(Command::widen, Command::narrow);
        layout_.in_pixels = style_.in_pixels.value_or(!states_widths);
        layout_.sets_widths = states_widths || layout_.in_pixels;
        layout_.sets_colours =
            !style_.palette.empty() || uses(Command::next_colour, Command::previous_colour);
        if (style_.palette.empty())
            style_.palette = {colours::bark,     colours::foliage,  colours::shoot_green, {0.93, 0.78, 0.2},
                              {0.78, 0.2, 0.16}, {0.95, 0.94, 0.9}, {0.5, 0.3, 0.68}};
        layout_.tracks_turns = grammar_.dialect.bending_undoes_rolls &&
                               (!style_.pulls.empty() || uses(Command::set_heading, Command::least_twist));

        Pen& pen = layout_.first_pen;
        pen[PenField::width] = style_.width.value_or(layout_.in_pixels ? 1 : 0.1);
        pen[PenField::colour] = style_.colour;
        pen[PenField::scale] = style_.scale;
        pen[PenField::sag] = style_.sag.elasticity;
        pen[PenField::turned_w] = 1;
        for (std::size_t i = 0; i < style_.pulls.size(); ++i)
            pen[elasticity_field(i)] = style_.pulls[i].elasticity;
    }

    void declare_columns() {
        const auto keep_if = [this](bool can_change, PenField field, const std::string& name) {
            if (can_change) layout_.columns.emplace_back(field, kinds_.declare_internal("turtle's " + name));
        };
        const bool skips = !style_.draws_past_cut ||
                           std::ranges::any_of(grammar_.homomorphism.all, [](const Production& production) {
                               return production.strict.size() > 1;
                           });
        keep_if(uses(Command::widen, Command::narrow), PenField::width, "width");
        keep_if(uses(Command::next_colour, Command::previous_colour), PenField::colour, "colour");
        keep_if(uses(Command::set_scale, Command::scale_down), PenField::scale, "scale");
        keep_if(uses(Command::prefix, Command::prefix), PenField::prefix, "prefix");
        keep_if(skips, PenField::skipped, "modules to skip");
        keep_if(uses(Command::open_polygon, Command::open_polygon), PenField::polygons, "polygons");
        keep_if(uses(Command::start_tube, Command::start_tube) ||
                    uses(Command::open_polygon, Command::open_polygon),
                PenField::in_tube, "tube");
        keep_if(uses(Command::set_sag, Command::set_sag), PenField::sag, "sag");
        for (std::size_t i = 0; i < 4; ++i)
            keep_if(layout_.tracks_turns, static_cast<PenField>(index_of(PenField::turned_x) + i),
                    fmt::format("turn {}", i));
        for (std::size_t i = 0; i < style_.pulls.size(); ++i)
            keep_if(uses(Command::set_elasticity, Command::less_elastic), elasticity_field(i),
                    fmt::format("elasticity {}", i));
        layout_.given_length = kinds_.declare_internal(std::string(unaltered_length));
        layout_.offset = kinds_.declare_offset();
    }

    Grammar& grammar_;
    KindTable& kinds_;
    TurtleLayout& layout_;
    DrawingStyle& style_;
    std::set<std::pair<Symbol, Command>> uses_;
    std::set<Command> in_images_;
    bool images_straddle_ = false;
    bool sags_ = false;
};

}  // namespace

void survey_turtle(Grammar& grammar, KindTable& kinds) {
    TurtleSurvey(grammar, kinds).run();
}

}  // namespace meristem::detail::productions
