#include <meristem/framework/detail/text/lookalikes.h>

#include <array>

namespace meristem::detail {

namespace {

std::string_view first_character(std::string_view text) {
    std::size_t size = 1;
    while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xc0U) == 0x80U) ++size;
    return text.substr(0, size);
}

}  // namespace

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
    for (const auto& [characters, hint] : hints) {
        for (std::string_view rest = characters; !rest.empty();
             rest.remove_prefix(first_character(rest).size())) {
            if (text.find(first_character(rest)) != std::string_view::npos) return "; " + std::string(hint);
        }
    }
    return "";
}

}  // namespace meristem::detail
