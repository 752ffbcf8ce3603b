#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/errors.h>

#include <array>

namespace meristem::detail {

std::string_view first_character_of(std::string_view text) {
    std::size_t size = 1;
    while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xc0U) == 0x80U) ++size;
    return text.substr(0, size);
}

void refuse_code_fence(std::string_view text, const std::string& file) {
    if (text.starts_with("```"))
        throw InvalidInput({file, 1, 1},
                           "``` only marks an example in Markdown; remove this line and the last");
}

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
             rest.remove_prefix(first_character_of(rest).size())) {
            if (text.find(first_character_of(rest)) != std::string_view::npos)
                return "; " + std::string(hint);
        }
    }
    return "";
}

}  // namespace meristem::detail
