#include <meristem/framework/detail/text/lookalikes.h>

#include <array>

namespace meristem::detail {

std::string lookalike_hint(std::string_view text) {
    constexpr auto hints = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"\u00a0\u202f", "that is a non-breaking space, so type a plain one"},
        {"−–—", "write - for minus"},
        {"“”„‘’", "write straight quotes"},
        {"×·", "write *"},
        {"÷", "write /"},
        {"≤≥≠", "write <=, >= or !="},
        {"²³", "write powers with ^"},
        {"°", "angles are in degrees without it"},
        {"π", "write pi"},
    });
    const std::string_view first = first_character(text);
    for (const auto& [characters, hint] : hints) {
        if (first.size() > 1 && characters.find(first) != std::string_view::npos)
            return "; " + std::string(hint);
    }
    return "";
}

std::string_view first_character(std::string_view text) {
    std::size_t size = 1;
    while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xc0U) == 0x80U) ++size;
    return text.substr(0, size);
}

}  // namespace meristem::detail
