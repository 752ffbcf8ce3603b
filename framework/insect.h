#pragma once

#include <meristem/framework/limb.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace meristem {

namespace detail {
struct InsectState;
class InsectRound;
}  // namespace detail

/// Names an insect within its world, from 1. It is never given out twice.
enum class InsectId : std::uint64_t {};

enum class Strategy {
    still,
    tour,      ///< Depth first, children in order. It leaves the plant at its foot.
    random,    ///< At each joint, any way but back, if there is one.
    gradient,  ///< To the neighbouring limb where the species' `seeks` is highest.
};

class Insect;

/// What an insect can do in its turn. Everything takes effect at once.
class InsectContext {
public:
    /// For an insect with a life cycle, these are the middle of its step, and the step in its own unit.
    [[nodiscard]] double time() const;
    [[nodiscard]] double dt() const;
    /// Each depends only on the seed, the insect's lineage, the tick and the number of draws before it.
    [[nodiscard]] double uniform(double low, double high);
    [[nodiscard]] bool chance(double probability) { return uniform(0, 1) < probability; }

    /// One tick of all that its species' settings describe.
    void behave();
    /// One tick's walk at its species' speed.
    void walk(Strategy strategy);
    /// To a place on any limb of any plant. Throws InvalidInput if the limb is gone.
    void move_to(LimbId limb, double along);
    /// To a random limb of another host plant that stands within this distance. False if there is none. It
    /// stays where it is until all insects have had their turns, and for good if that plant dies meanwhile.
    bool fly(double range);

    /// The plant that it is on, to cut or change.
    [[nodiscard]] Plant& plant();
    /// The other insects on its limb.
    [[nodiscard]] std::vector<Insect*> neighbours();
    /// A newborn of its species beside it, which first acts in the next tick.
    Insect& breed();
    /// Itself or another. The object lasts until the tick ends; with a life cycle, until the step does.
    void kill(Insect& insect);

private:
    friend class detail::InsectRound;
    InsectContext(detail::InsectRound& round, Insect& insect) : round_(&round), insect_(&insect) {}

    detail::InsectRound* round_;
    Insect* insect_;
};

/// Passed to `static void T::describe(InsectKind<T>&)`.
template <class T>
class InsectKind;

/// An animal that lives on limbs. A living insect is always on a living limb.
///
/// Insects take their turns at the start of a tick, oldest first, before any rule. A subclass must be
/// default-constructible, and keeps its state in the attributes that its `describe` declares. It may reach
/// any plant, so while one has turns to take, all insects take theirs on one thread.
class Insect {
public:
    double energy = 1.0;

    Insect();
    Insect(const Insect&) = delete;
    Insect& operator=(const Insect&) = delete;
    virtual ~Insect();

    [[nodiscard]] InsectId id() const;
    [[nodiscard]] const std::string& species() const;
    [[nodiscard]] double age() const;
    [[nodiscard]] bool is_alive() const;
    /// These four are for living insects only.
    [[nodiscard]] const Limb& limb() const;
    [[nodiscard]] double along() const;  ///< 0 at the limb's base, 1 at its tip.
    [[nodiscard]] bool is_climbing() const;
    [[nodiscard]] Vec3 position() const;

    /// Empty if its species has none. For a colony, the one that most of its members are in.
    [[nodiscard]] std::string stage() const;
    /// 1, or a colony's members.
    [[nodiscard]] double count() const;
    /// Those in that stage. This and the next throw InvalidInput for a stage that its species lacks.
    [[nodiscard]] double count(std::string_view stage) const;
    /// Makes it so many that have just begun that stage, or the first. Only a colony can be other than 1.
    void start_as(std::string_view stage, double count = 1);

    /// `energy`, or an attribute that its class or species declares. Both throw InvalidInput for any other.
    [[nodiscard]] double get(std::string_view attribute) const;
    void set(std::string_view attribute, double value);

    virtual void act(InsectContext& context) { context.behave(); }
    /// Called after its turn, if that ended on another limb, for each insect that it finds there.
    virtual void meet(Insect& /*other*/, InsectContext& /*context*/) {}
    /// In its own frame: standing at the origin, facing +y, with its back to +z.
    virtual void draw(Sketch& sketch) const;

private:
    friend struct detail::InsectState;
    std::unique_ptr<detail::InsectState> state_;
};

/// All that the framework knows of an Insect subclass.
struct InsectClass {
    struct Member {
        std::string name;
        std::function<double&(Insect&)> in;
    };

    std::string name;
    std::vector<Member> attributes;
    std::function<std::unique_ptr<Insect>()> create;
};

template <class T>
class InsectKind {
public:
    explicit InsectKind(std::string name)
        : class_{std::move(name), {}, [] { return std::make_unique<T>(); }} {
        attribute("energy", &Insect::energy);
    }

    /// Formulas read it as `insect.NAME`, and the state hash covers it.
    template <class Owner>
    void attribute(std::string name, double Owner::*member) {
        class_.attributes.push_back({std::move(name), [member](Insect& insect) -> double& {
                                         return static_cast<T&>(insect).*member;
                                     }});
    }

    [[nodiscard]] const InsectClass& insect_class() const { return class_; }

private:
    InsectClass class_;
};

}  // namespace meristem
