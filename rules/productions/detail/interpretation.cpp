#include <meristem/framework/detail/engine/commit.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/rules/productions/detail/interpretation.h>
#include <meristem/rules/productions/detail/rewriter.h>
#include <meristem/rules/productions/detail/turtle.h>

namespace meristem::detail::productions {
namespace {

struct Visit {
    Slot slot{};
    Pen pen;
    Pose base;
    bool has_new_pen = false;
};

struct WalkMemory {
    std::vector<Slot> changed;
    std::vector<std::pair<std::uint32_t, Slot>> starts;
    std::vector<Visit> pending;
    std::vector<Slot> children;
    std::vector<Slot> restless;
    std::vector<Slot> in_polygons;
    SlotSet unvisited;
    Word image;
    std::vector<double> values;
};

// Goes from each changed limb towards the tips, for as long as what the turtle hands on is different.
class Walk {
public:
    explicit Walk(PassState& pass)
        : pass_(pass),
          plant_(pass.plant),
          tree_(plant_.tree()),
          word_(plant_),
          grammar_(word_.grammar()),
          layout_(grammar_.turtle),
          memory_(pass.workspace.storage<WalkMemory>()),
          rewriter_(word_) {
        rewriter_.count_in(plant_.agendas);
    }

    void run() {
        list_starts();
        for (const auto& [level, start] : memory_.starts) {
            if (!memory_.unvisited.contains(start)) continue;
            const Slot parent = tree_.parent(start);
            memory_.pending.push_back({start, pen_after(word_, parent), plant_.poses().pose(parent)});
            while (!memory_.pending.empty()) {
                const Visit next = memory_.pending.back();
                memory_.pending.pop_back();
                visit(next);
            }
        }
        commit(plant_, pass_.edits, pass_.workspace);
        redraw_polygons();
        // Its own writes are no news to it.
        pass_.agenda.awake.clear();
        pass_.agenda.has_seen_newborn = true;
        pass_.keep_awake(memory_.restless);
    }

private:
    void list_starts() {
        memory_.changed.assign(pass_.slots.begin(), pass_.slots.end());
        word_.widen(memory_.changed, grammar_.homomorphism.reach, pass_.workspace.marks);
        memory_.unvisited.clear();
        memory_.unvisited.insert(memory_.changed);
        memory_.starts.clear();
        memory_.pending.clear();
        memory_.restless.clear();
        memory_.in_polygons.clear();
        for (const Slot slot : memory_.changed) {
            if (!memory_.unvisited.contains(tree_.parent(slot)))
                memory_.starts.emplace_back(tree_.level(slot), slot);
        }
        std::ranges::sort(memory_.starts);
    }

    // Returns the value, so that poses can be worked out before the writes are committed.
    double put(AttributeId attribute, Slot slot, double value) {
        if (plant_.column(attribute)[slot] != value) pass_.edits.write(attribute, slot, value);
        return value + 0.0;
    }

    void visit(const Visit& visit) {
        const Slot slot = visit.slot;
        const bool has_changed = memory_.unvisited.contains(slot);
        memory_.unvisited.erase(slot);
        const SymbolEntry& entry = word_.entry(slot);
        Pen pen = visit.pen;
        Placement placement = plant_.placement(slot);
        if (word_.symbol(slot) == symbols::foreign || has_changed || visit.has_new_pen || entry.needs_pose) {
            if (word_.symbol(slot) != symbols::foreign) interpret(visit, pen, placement);
            if (entry.is_figure || (layout_.in_pixels && visit.has_new_pen)) plant_.mark_reshaped(slot);
            if (visit.pen[PenField::polygons] > 0) memory_.in_polygons.push_back(slot);
        } else {
            pen = pen_after(word_, slot);
        }
        bool has_new_pen = false;
        for (const auto& [field, attribute] : layout_.columns) {
            has_new_pen = has_new_pen || plant_.column(attribute)[slot] != pen[field];
            put(attribute, slot, pen[field]);
        }
        if (tree_.child_count(slot) == 0) return;
        const Pose tip = layout_.needs_poses ? visit.base.then(placement) : Pose{};
        memory_.children.clear();
        tree_.append_children(slot, memory_.children);
        for (const Slot child : memory_.children) {
            if (has_new_pen || layout_.needs_poses || memory_.unvisited.contains(child))
                memory_.pending.push_back({child, pen, tip, has_new_pen});
        }
    }

    void interpret(const Visit& visit, Pen& pen, Placement& placement) {
        const Slot slot = visit.slot;
        const SymbolEntry& entry = word_.entry(slot);
        Turtle turtle(grammar_, pen, {visit.base.tip - plant_.poses().tip(ground), visit.base.orientation});
        if (pen[PenField::skipped] > 0) {
            --turtle.pen[PenField::skipped];
        } else if (entry.is_organ && !is_line(entry.command)) {
            place_organ(slot, turtle);
        } else if (!grammar_.homomorphism.for_symbol[word_.symbol(slot)].empty()) {
            const std::size_t modules = rewriter_.image_of(slot, memory_.image);
            turtle.obey(memory_.image);
            turtle.pen[PenField::skipped] = static_cast<double>(modules - 1);
            if (memory_.image.size() != 1 || memory_.image.symbol(0) != word_.symbol(slot))
                turtle.answer.reset();
        } else if (word_.symbol(slot) != symbols::open) {
            memory_.values.resize(entry.arity);
            for (std::size_t i = 0; i < entry.arity; ++i)
                memory_.values[i] = entry.is_drawn_from[i] ? word_.parameter(slot, i) : 0;
            turtle.obey(word_.symbol(slot), memory_.values);
            if (entry.command == Command::cut && !grammar_.style.draws_past_cut)
                turtle.pen[PenField::skipped] = 0x1p60;
        }
        if (entry.has_restless_image) memory_.restless.push_back(slot);
        pen = turtle.pen;
        place(slot, turtle, placement);
        record_looks(slot, turtle);
    }

    // A surface leaves the turtle where it was; any other organ takes it to its tip.
    void place_organ(Slot slot, Turtle& turtle) const {
        const SymbolEntry& entry = word_.entry(slot);
        const double usual = plant_.kinds()[entry.kind].fields[core::length].initial;
        const bool is_surface = entry.command == Command::surface;
        double size = usual;
        if (entry.arity > 0) size = word_.parameter(slot, 0) * (is_surface ? usual : 1);
        turtle.length = std::abs(size * turtle.pen[PenField::scale]);
        if (!is_surface) turtle.pose.tip.y = turtle.length;
    }

    void place(Slot slot, const Turtle& turtle, Placement& placement) {
        // A length that a cut, a split or another rule has changed keeps its proportion to the turtle's.
        const double given = plant_.column(layout_.given_length)[slot];
        if (plant_.newborn().contains(slot) || given != turtle.length) {
            const bool is_altered = given > 0 && placement.length != given;
            placement.length = put(core::length, slot,
                                   is_altered ? placement.length / given * turtle.length : turtle.length);
            put(layout_.given_length, slot, turtle.length);
        }
        Vec3 end = turtle.pose.tip;
        if (word_.entry(slot).may_turn) {
            const Angles angles = turtle.angles();
            placement.angles = {put(core::roll, slot, angles.roll), put(core::turn, slot, angles.turn),
                                put(core::pitch, slot, angles.pitch), put(core::twist, slot, angles.twist)};
            if (end != Vec3{}) end = turtle.pose.orientation.inverse() * end;
        }
        const auto beyond_rounding = [&](double part) {
            return std::abs(part) > 1e-12 * turtle.length ? part : 0.0;
        };
        placement.offset = {put(layout_.offset[0], slot, beyond_rounding(end.x)),
                            put(layout_.offset[1], slot, beyond_rounding(end.y - turtle.length)),
                            put(layout_.offset[2], slot, beyond_rounding(end.z))};
    }

    void record_looks(Slot slot, const Turtle& turtle) {
        if (turtle.radius) put(core::radius, slot, *turtle.radius);
        if (turtle.colour) {
            put(core::colour[0], slot, turtle.colour->red);
            put(core::colour[1], slot, turtle.colour->green);
            put(core::colour[2], slot, turtle.colour->blue);
        }
        if (!turtle.answer) return;
        const std::array parts{turtle.answer->x, turtle.answer->y, turtle.answer->z};
        for (std::size_t i = 0; i < std::min(parts.size(), word_.entry(slot).arity); ++i)
            put(grammar_.parameters[i], slot, grammar_.dialect.stored(parts[i]));
    }

    // The limb that closes a polygon draws it.
    void redraw_polygons() {
        if (layout_.has_straddling_polygons) {
            for (const SymbolEntry& entry : grammar_.symbols) {
                if (entry.closes_polygon)
                    plant_.limbs_of(entry.kind).for_each([this](Slot slot) { plant_.mark_reshaped(slot); });
            }
            return;
        }
        SlotSet& passed = memory_.unvisited;
        for (const Slot first : memory_.in_polygons) {
            for (Reader reader(word_, first); !reader.is_at_end(); reader.advance()) {
                const Slot slot = reader.slot();
                if (slot == ground) continue;
                if (passed.contains(slot)) break;
                passed.insert(slot);
                if (word_.entry(slot).closes_polygon) plant_.mark_reshaped(slot);
                if (pen_after(word_, slot)[PenField::polygons] == 0) break;
            }
        }
    }

    PassState& pass_;
    PlantState& plant_;
    const Tree& tree_;
    const LivingWord word_;
    const Grammar& grammar_;
    const TurtleLayout& layout_;
    WalkMemory& memory_;
    Rewriter rewriter_;
};

class Interpretation final : public Rule {
public:
    explicit Interpretation(const Grammar& grammar) : grammar_(grammar) {}

    // It listens for what it writes too, or another rule's change to that would last only while it slept.
    void declare(Reads& reads) const override {
        Dependencies& dependencies = reads.dependencies();
        dependencies.visits_newborn = dependencies.runs_at_planting = true;
        const auto listen = [&](AttributeId attribute) { dependencies.add(topic_of(attribute), Whose::own); };
        for (const Topic topic : {Topic::kind, Topic::parent_link}) dependencies.add(topic, Whose::own);
        if (!grammar_.homomorphism.reach.is_none() || grammar_.turtle.has_open_polygons)
            dependencies.add(Topic::child_links, Whose::own);
        for (const AttributeId attribute : {core::length, core::roll, core::turn, core::pitch, core::twist})
            listen(attribute);
        if (grammar_.turtle.sets_widths) listen(core::radius);
        if (grammar_.turtle.sets_colours) std::ranges::for_each(core::colour, listen);
        for (const SymbolEntry& entry : grammar_.symbols) {
            for (std::size_t i = 0; i < entry.arity; ++i) {
                if (entry.is_drawn_from[i]) listen(grammar_.parameters[i]);
            }
        }
    }

    void run(Pass& pass) const override { Walk(pass.state()).run(); }

private:
    const Grammar& grammar_;
};

}  // namespace

std::shared_ptr<const Rule> interpretation_rule(const Grammar& grammar) {
    return std::make_shared<const Interpretation>(grammar);
}

}  // namespace meristem::detail::productions
