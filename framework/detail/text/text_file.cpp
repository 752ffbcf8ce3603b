#include <meristem/framework/detail/text/text_file.h>
#include <meristem/framework/errors.h>

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

namespace meristem::detail {
namespace {

Location end_of(std::string_view text, const std::string& file) {
    const std::size_t line_start = text.rfind('\n') + 1;
    return {file, static_cast<int>(std::ranges::count(text, '\n')) + 1,
            static_cast<int>(text.size() - line_start) + 1};
}

// Converting from UTF-8 to itself checks it.
std::string to_utf8(std::string bytes, const char* encoding, const std::string& file) {
    std::string text(2 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    text.resize(text.size() - out_left);
    if (in_left > 0) {
        throw InvalidInput(end_of(text, file),
                           fmt::format("this is not valid {} text; save the file as UTF-8", encoding));
    }
    return text;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& file) {
    const bool is_utf16 = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
    if (bytes.starts_with("\xef\xbb\xbf")) bytes.remove_prefix(3);
    const std::string decoded = to_utf8(std::string(bytes), is_utf16 ? "UTF-16" : "UTF-8", file);

    std::string text;
    text.reserve(decoded.size());
    char previous = '\0';
    for (const char character : decoded) {
        if (static_cast<unsigned char>(character) < ' ' && character != '\n' && character != '\r' &&
            character != '\t') {
            throw InvalidInput(end_of(text, file),
                               "this is a control character, not text; save the file as UTF-8");
        }
        if (character != '\n' || previous != '\r') text += character == '\r' ? '\n' : character;
        previous = character;
    }
    return text;
}

std::string read_bytes(const std::filesystem::path& path, std::size_t largest_mib) {
    const std::size_t largest_file = largest_mib << 20U;
    std::ifstream stream(path, std::ios::binary);
    std::string bytes;
    std::array<char, 65536> block{};
    while (stream && bytes.size() <= largest_file) {
        stream.read(block.data(), block.size());
        bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    }
    if (bytes.size() > largest_file) {
        throw InvalidInput({path.string()}, fmt::format("the file is larger than {} MiB", largest_mib));
    }
    if (!stream.eof()) {
        throw InvalidInput({path.string()},
                           "cannot read the file: " + std::generic_category().message(errno));
    }
    return bytes;
}

}  // namespace meristem::detail
