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

}  // namespace

InvalidInput::InvalidInput(const std::string& cause) : InvalidInput({}, cause) {}

InvalidInput::InvalidInput(Location where, const std::string& cause)
    : std::runtime_error(prefix(where) + cause), where_(std::move(where)), cause_(cause) {}

}  // namespace meristem
