#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/typeset_signs.h>

#include <array>
#include <span>

namespace meristem::detail {
namespace {

struct Lookalikes {
    std::string_view characters;
    std::string_view plain;
};

constexpr auto signs_anywhere = std::to_array<Lookalikes>({
    {"−–—‐‑‒―﹣﹘˗⁃➖", "-"},
    {"﹢➕", "+"},
    {"ˆ˄⌃", "^"},
    {"∖⧵⧹﹨╲", "\\"},
    {"∕⁄⧸╱", "/"},
    {"∣│¦ǀ⏐", "|"},
    {"‖∥", "||"},
    {"∗⁎﹡", "*"},
    {"∼˜", "~"},
    {"﹠", "&"},
    {"∶꞉", ":"},
    {"˂﹤", "<"},
    {"˃﹥", ">"},
    {"\u037e", ";"},
    {"⟶⇒⟹↦➔➝➞⭢", "→"},
    {"\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000", " "},
    {"\u00ad\u200b\u200c\u200d\u2060\ufeff", ""},
});

constexpr auto signs_as_modules = std::to_array<Lookalikes>({{"∧⋀", "^"}, {"′’‘ʼ´", "'"}, {"″”“", "\""}});

// U+FF01 to U+FF5E are these, in the width of East Asian scripts.
constexpr std::string_view printable_ascii =
    R"(!"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_`abcdefghijklmnopqrstuvwxyz{|}~)";

std::optional<std::string_view> look_up(std::span<const Lookalikes> table, std::string_view character) {
    for (const auto& [characters, plain] : table) {
        const std::size_t place = character.size() > 1 ? characters.find(character) : std::string_view::npos;
        if (place != std::string_view::npos && first_character_of(characters.substr(place)) == character)
            return plain;
    }
    return std::nullopt;
}

}  // namespace

std::size_t name_length(std::string_view text) {
    constexpr std::array typeset_operators{Lookalikes{"→≤≥≠∧×·⋅÷", ""}};
    std::size_t length = 0;
    while (length < text.size() && is_identifier_character(text[length])) {
        const std::string_view character = first_character_of(text.substr(length));
        if (character.size() > 1 && (plain_sign(character) || look_up(typeset_operators, character))) break;
        length += character.size();
    }
    return length;
}

std::optional<std::string_view> plain_sign(std::string_view character) {
    if (character.size() == 3 && character >= "！" && character <= "～") {
        const auto bits = [&](std::size_t i) { return static_cast<unsigned char>(character[i]) & 0x3FU; };
        return printable_ascii.substr((bits(1) & 1U) * 64 + bits(2) - 1, 1);
    }
    return look_up(signs_anywhere, character);
}

std::string_view plain_module(std::string_view name) {
    return plain_sign(name).value_or(look_up(signs_as_modules, name).value_or(name));
}

}  // namespace meristem::detail
