#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/errors.h>

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <fstream>
#include <system_error>

namespace meristem::detail {
namespace {

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

Location end_of(std::string_view text, const std::string& file) {
    const std::size_t line_start = text.rfind('\n') + 1;
    return {file, static_cast<int>(std::ranges::count(text, '\n')) + 1,
            static_cast<int>(text.size() - line_start) + 1};
}

struct Recoding {
    std::string text;
    bool is_whole = true;
};

// Converting from UTF-8 to itself checks it.
Recoding to_utf8(std::string bytes, const char* encoding) {
    std::string text(3 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw std::runtime_error(fmt::format("the C library cannot convert from {}", encoding));
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    text.resize(text.size() - out_left);
    return {std::move(text), in_left == 0};
}

// By its byte-order mark, or else by the zeros in a first letter of ASCII. Null if nothing says.
const char* marked_encoding(std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32";
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) return "UTF-16";
    if (bytes.starts_with(utf8_mark)) return "UTF-8";
    if (bytes.size() < 2 || (bytes[0] == '\0') == (bytes[1] == '\0')) return nullptr;
    return bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE";
}

// Five bytes mean nothing in it, but are letters in other code pages. As in Windows, they stand for
// themselves.
std::string from_code_page(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        const std::size_t end = std::min(bytes.find_first_of("\x81\x8d\x8f\x90\x9d"), bytes.size());
        text += to_utf8(std::string(bytes.substr(0, end)), "WINDOWS-1252").text;
        if (end < bytes.size()) text += {'\xc2', bytes[end]};
        bytes.remove_prefix(std::min(end + 1, bytes.size()));
    }
    return text;
}

// Text in a code page seldom has a letter's lead byte followed by what goes on from it.
bool is_mostly_utf8(std::string_view bytes) {
    std::ptrdiff_t balance = 0;
    const auto byte = [&](std::size_t at) {
        return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : std::uint8_t{0};
    };
    for (std::size_t at = 0; at < bytes.size();) {
        const auto size = static_cast<std::size_t>(std::countl_one(byte(at)));
        std::size_t found = 1;
        while (found < size && std::countl_one(byte(at + found)) == 1) ++found;
        if (size > 0) balance += size >= 2 && found == size ? 1 : -1;
        at += found;
    }
    return balance > 0;
}

std::string in_utf8(std::string_view bytes, const std::string& file) {
    const char* const encoding = marked_encoding(bytes);
    Recoding converted = to_utf8(std::string(bytes), encoding != nullptr ? encoding : "UTF-8");
    if (converted.is_whole) return std::move(converted.text);
    if (encoding == nullptr && !is_mostly_utf8(bytes)) return from_code_page(bytes);
    throw InvalidInput(end_of(converted.text, file),
                       fmt::format("this is not valid {} text; save the file as UTF-8",
                                   encoding != nullptr ? encoding : "UTF-8"));
}

}  // namespace

bool is_in_code_page(std::string_view bytes) {
    return marked_encoding(bytes) == nullptr && !to_utf8(std::string(bytes), "UTF-8").is_whole;
}

std::string decode_text(std::string_view bytes, const std::string& file) {
    std::string decoded = in_utf8(bytes, file);
    if (decoded.starts_with(utf8_mark)) decoded.erase(0, utf8_mark.size());
    // DOS ends a text with Ctrl-Z, and old sources have page breaks.
    if (decoded.ends_with('\x1a')) decoded.pop_back();
    std::ranges::replace(decoded, '\f', ' ');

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
