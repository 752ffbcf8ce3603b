#include <meristem/framework/detail/base/letter_case.h>

#include <algorithm>
#include <array>
#include <bit>
#include <clocale>
#include <cwctype>

namespace meristem::detail {
namespace {

struct Accent {
    char32_t mark;
    std::u32string_view plain;
    std::u32string_view accented;
};

// Some programs save an accent as a mark of its own, after its letter. These cover Europe's alphabets.
constexpr auto accents = std::to_array<Accent>({
    {0x300, U"aeiou", U"àèìòù"},
    {0x301, U"aceilnorsuyzαεηιουω", U"áćéíĺńóŕśúýźάέήίόύώ"},
    {0x302, U"aceghijosuwy", U"âĉêĝĥîĵôŝûŵŷ"},
    {0x303, U"ainou", U"ãĩñõũ"},
    {0x304, U"aeiou", U"āēīōū"},
    {0x306, U"aegiouи", U"ăĕğĭŏŭй"},
    {0x307, U"cegz", U"ċėġż"},
    {0x308, U"aeiouyιυеі", U"äëïöüÿϊϋёї"},
    {0x30a, U"au", U"åů"},
    {0x30b, U"ou", U"őű"},
    {0x30c, U"cdelnrstz", U"čďěľňřšťž"},
    {0x326, U"st", U"șț"},
    {0x327, U"cgklnrst", U"çģķļņŗşţ"},
    {0x328, U"aeiu", U"ąęįų"},
});

void append_joining_accent(char32_t character, std::u32string& letters) {
    const auto* const accent = std::ranges::find(accents, character, &Accent::mark);
    const std::size_t place = accent == accents.end() || letters.empty() ? std::u32string::npos
                                                                         : accent->plain.find(letters.back());
    if (place == std::u32string::npos) {
        letters += character;
    } else {
        letters.back() = accent->accented[place];
    }
}

}  // namespace

std::u32string in_lower_case(std::string_view text) {
    std::u32string letters;
    for (const char character : text) {
        const auto byte = static_cast<unsigned char>(character);
        const int leading_ones = std::countl_one(byte);
        if (leading_ones == 1 && !letters.empty()) {
            letters.back() = letters.back() << 6U | (byte & 0x3fU);
        } else {
            letters += static_cast<char32_t>(byte & (0xffU >> leading_ones));
        }
    }
    static auto* const unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    std::u32string lower;
    for (char32_t letter : letters) {
        if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
        if (letter >= 0x80 && unicode != nullptr) letter = towlower_l(letter, unicode);
        append_joining_accent(letter, lower);
    }
    return lower;
}

bool same_but_for_case(std::string_view a, std::string_view b) {
    if (a.empty() || b.empty()) return a == b;
    // A table's every cell may be asked, and most differ in their first ASCII character.
    const unsigned one = static_cast<unsigned char>(a.front());
    const unsigned other = static_cast<unsigned char>(b.front());
    if ((one | other) < 0x80 && (one | 0x20U) != (other | 0x20U)) return false;
    return a == b || in_lower_case(a) == in_lower_case(b);
}

}  // namespace meristem::detail
