#pragma once

#include <meristem/framework/errors.h>
#include <meristem/framework/sketch.h>

#include <bit>
#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Values as bytes, in the form that docs/snapshots.md gives. A record lists its members once, in
// `fields(archive)`, for both directions:
//
//     template <class Archive> void fields(Archive& archive) { archive(depth, water); }
//
// Numbers, enums, strings, Vec3, such records, and vectors, maps and optionals of them can be written.
namespace meristem {
namespace detail {

static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8,
              "numbers are copied as they lie in memory");

template <class T>
concept PlainNumber = (std::is_arithmetic_v<T> || std::is_enum_v<T>)&&!std::is_same_v<T, bool>;

template <class Archive, class T>
void transfer_record(Archive& archive, T& value) {
    if constexpr (std::is_same_v<T, Vec3>) {
        archive(value.x, value.y, value.z);
    } else if constexpr (std::is_same_v<T, Rotation>) {
        archive(value.x, value.y, value.z, value.w);
    } else if constexpr (std::is_same_v<T, Part>) {
        archive(value.form, value.base, value.orientation, value.length, value.radius, value.taper,
                value.droop, value.colour.red, value.colour.green, value.colour.blue);
        for (double& width : value.patch.widths) archive(width);
        Surface& surface = value.surface;
        archive(value.patch.bow, value.patch.cup, surface.furrows, surface.bands, surface.lobes,
                surface.lobe_depth, surface.most_widening, surface.least_pixels);
    } else if constexpr (requires { value.second; }) {
        archive(value.first, value.second);
    } else {
        value.fields(archive);
    }
}

}  // namespace detail

/// For what a snapshot holds but cannot be so. Throws InvalidInput.
inline void require_sound(bool holds) {
    if (!holds) throw InvalidInput("the snapshot is damaged: its contents contradict themselves");
}

class ArchiveWriter {
public:
    template <class... T>
    void operator()(T&... values) {
        (put(values), ...);
    }

    std::string bytes;

private:
    template <detail::PlainNumber T>
    void put(T value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    void put(bool value) { bytes.push_back(value ? 1 : 0); }
    void put(const std::string& text) {
        put(text.size());
        bytes += text;
    }
    template <class T>
    void put(std::optional<T>& value) {
        put(value.has_value());
        if (value) put(*value);
    }
    template <class T>
    void put(std::vector<T>& items) {
        put(items.size());
        if constexpr (detail::PlainNumber<T>) {
            bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T));
        } else {
            for (T& item : items) put(item);
        }
    }
    template <class Key, class Value>
    void put(std::map<Key, Value>& entries) {
        std::vector<std::pair<Key, Value>> listed(entries.begin(), entries.end());
        put(listed);
    }
    template <class T, class = std::enable_if_t<std::is_class_v<T> && !std::is_same_v<T, std::string>>>
    void put(T& record) {
        detail::transfer_record(*this, record);
    }
};

/// Throws InvalidInput rather than read beyond its bytes, or make room for more than they can hold.
class ArchiveReader {
public:
    explicit ArchiveReader(std::string_view bytes) : left_(bytes) {}

    template <class... T>
    void operator()(T&... values) {
        (get(values), ...);
    }
    template <class T>
    [[nodiscard]] T read() {
        T value{};
        get(value);
        return value;
    }
    [[nodiscard]] bool is_done() const { return left_.empty(); }

private:
    std::string_view take(std::size_t count, std::size_t size) {
        require_sound(count <= left_.size() / size);
        const std::string_view taken = left_.substr(0, count * size);
        left_.remove_prefix(taken.size());
        return taken;
    }

    template <detail::PlainNumber T>
    void get(T& value) {
        std::memcpy(&value, take(1, sizeof value).data(), sizeof value);
    }
    void get(bool& value) { value = read<std::uint8_t>() != 0; }
    void get(std::string& text) { text = take(read<std::size_t>(), 1); }
    template <class T>
    void get(std::optional<T>& value) {
        if (read<bool>()) get(value.emplace());
    }
    template <class T>
    void get(std::vector<T>& items) {
        const auto count = read<std::size_t>();
        if constexpr (detail::PlainNumber<T>) {
            const std::string_view data = take(count, sizeof(T));
            items.resize(count);
            if (count > 0) std::memcpy(items.data(), data.data(), data.size());
        } else {
            while (items.size() < count) get(items.emplace_back());
        }
    }
    template <class Key, class Value>
    void get(std::map<Key, Value>& entries) {
        for (auto& entry : read<std::vector<std::pair<Key, Value>>>()) entries.insert(std::move(entry));
    }
    template <class T, class = std::enable_if_t<std::is_class_v<T>>>
    void get(T& record) {
        detail::transfer_record(*this, record);
    }

    std::string_view left_;
};

}  // namespace meristem
