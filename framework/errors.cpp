#include <meristem/framework/errors.h>

#include <algorithm>
#include <utility>

namespace meristem {
namespace {

std::string prefix(const Location& where) {
    if (where.file.empty()) return "";
    if (where.line == 0) return where.file + ": ";
    return where.file + ":" + std::to_string(where.line) + ":" + std::to_string(std::max(where.column, 1)) +
           ": ";
}

// A cause may quote the input, which may be a whole file.
std::string abridged(const std::string& cause) {
    constexpr std::size_t longest = 1000;
    constexpr std::size_t kept = 200;
    if (cause.size() <= longest) return cause;
    const auto character_start = [&](std::size_t at) {
        while (at > 0 && (static_cast<unsigned char>(cause[at]) & 0xc0U) == 0x80U) --at;
        return at;
    };
    return cause.substr(0, character_start(kept)) + " ... " +
           cause.substr(std::max(character_start(cause.size() - kept), cause.size() - 2 * kept));
}

}  // namespace

InvalidInput::InvalidInput(const std::string& cause) : InvalidInput({}, cause) {}

InvalidInput::InvalidInput(Location where, const std::string& cause)
    : std::runtime_error(prefix(where) + abridged(cause)),
      where_(std::move(where)),
      cause_(abridged(cause)) {}

}  // namespace meristem
