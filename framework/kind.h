#pragma once

#include <meristem/framework/colour.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <new>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace meristem {

class Limb;

/// What the change set reports when an attribute changes.
enum class Affects { nothing, colour, shape };

struct AttributeInfo {
    std::string unit{};
    std::string meaning{};
    Affects affects = Affects::shape;
    bool is_size = false;  ///< A size may not be negative.
};

/// One attribute, as a limb class declares it.
struct Attribute {
    std::string name;
    double initial = 0.0;
    AttributeInfo info;
    std::function<double(const Limb&)> read;  ///< Empty unless a data member holds the attribute.
    std::function<void(Limb&, double)> write;
    std::function<void(std::span<const Limb* const>, double*)> read_each{};  ///< `read`, for many limbs.
    /// `write`, for many limbs. It replaces each value by what the member then holds.
    std::function<void(std::span<const Limb* const>, double*)> write_each{};
};

/// All that the framework knows of a Limb subclass. Filled in through Kind.
struct LimbClass {
    std::string name;
    std::string extends;  ///< The nearest registered base class; empty for Limb itself.
    std::vector<Attribute> attributes;
    std::vector<std::pair<std::string, double>> defaults;  ///< For inherited attributes.
    std::vector<std::string> drawn_by{};                   ///< See Kind::draws_by.
    std::size_t size = 0;
    std::size_t alignment = 0;
    Limb* (*construct)(void* memory) = nullptr;
    bool (*includes)(const Limb* limb) = nullptr;
    std::shared_ptr<const Limb> prototype;  ///< Belongs to no plant: only its type and members are valid.
};

/// Passed to `static void T::describe(Kind<T>&)`, the one place where a class declares its attributes.
/// That declaration serves scenes, expressions, tables and the state hash.
template <class T>
class Kind {
public:
    explicit Kind(std::string name) {
        class_.name = std::move(name);
        class_.size = sizeof(T);
        class_.alignment = alignof(T);
        class_.construct = [](void* memory) -> Limb* { return new (memory) T(); };
        class_.includes = [](const Limb* limb) { return dynamic_cast<const T*>(limb) != nullptr; };
        class_.prototype = std::make_shared<T>();
    }

    /// An attribute held in a `double`, `int` or `bool` member, whose initial value is the default.
    template <class Value, class Owner>
    void attribute(std::string name, Value Owner::*member, AttributeInfo info = {}) {
        static_assert(std::is_same_v<Value, double> || std::is_same_v<Value, int> ||
                      std::is_same_v<Value, bool>);
        const auto read = [member](const Limb& limb) {
            return static_cast<double>(static_cast<const T&>(limb).*member);
        };
        const auto write = [member](Limb& limb, double value) {
            if constexpr (std::is_same_v<Value, int>) {
                constexpr double most = std::numeric_limits<int>::max();
                value = std::clamp(std::round(value), -most, most);
            }
            static_cast<T&>(limb).*member = static_cast<Value>(value);
        };
        const auto read_each = [read](std::span<const Limb* const> limbs, double* values) {
            for (const Limb* limb : limbs) *values++ = read(*limb);
        };
        const auto write_each = [read, write](std::span<const Limb* const> limbs, double* values) {
            for (const Limb* limb : limbs) {
                write(const_cast<Limb&>(*limb), *values);
                *values++ = read(*limb);
            }
        };
        class_.attributes.push_back(
            {std::move(name), read(*class_.prototype), std::move(info), read, write, read_each, write_each});
    }

    /// An attribute without a member, reached through Limb::get and Limb::set.
    void attribute(std::string name, double initial, AttributeInfo info = {}) {
        class_.attributes.push_back({std::move(name), initial, std::move(info), {}, {}});
    }

    /// Three attributes, NAME_r, NAME_g and NAME_b, that scenes can also set as one colour.
    void colour_attribute(const std::string& name, const Colour& initial, const std::string& meaning) {
        for (const auto& [channel, value] : channels(name, initial)) {
            attribute(channel, value, {.unit = "0 to 1", .meaning = meaning, .affects = Affects::colour});
        }
    }

    /// Another default for an inherited attribute.
    void set_default(std::string name, double value) { class_.defaults.emplace_back(std::move(name), value); }
    void set_default(const std::string& name, const Colour& colour) {
        for (const auto& [channel, value] : channels(name, colour)) set_default(channel, value);
    }

    /// `draw` reads this attribute, if the limb has it, though it is inherited or a scene's. The change set
    /// then lists a limb as recoloured when that changes.
    void draws_by(std::string name) { class_.drawn_by.push_back(std::move(name)); }

    [[nodiscard]] const LimbClass& limb_class() const { return class_; }

private:
    static std::vector<std::pair<std::string, double>> channels(const std::string& name,
                                                                const Colour& colour) {
        return {{name + "_r", colour.red}, {name + "_g", colour.green}, {name + "_b", colour.blue}};
    }

    LimbClass class_;
};

}  // namespace meristem
