// libFuzzer's entry points. MERISTEM_FUZZ names the target; scripts/fuzz runs them all.

#include <meristem/framework/detail/base/blocks.h>
#include <meristem/framework/errors.h>

#include "targets.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <sstream>

namespace {

const meristem::test::FuzzTarget& chosen_target() {
    using meristem::test::fuzz_targets;
    static const char* const name = std::getenv("MERISTEM_FUZZ");
    const auto* const found =
        std::ranges::find(fuzz_targets, name != nullptr ? name : "", &meristem::test::FuzzTarget::name);
    if (found == fuzz_targets.end()) throw std::invalid_argument("MERISTEM_FUZZ names no target");
    return *found;
}

std::string_view as_text(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        chosen_target().take(as_text(data, size));
    } catch (const meristem::InvalidInput&) {
        // The right answer to most inputs.
    }
    return 0;
}

// A snapshot is mostly changed within its blocks, since its checksums would stop any other change at the
// door.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most,
                                               unsigned seed) {
    using namespace meristem::detail;
    if (chosen_target().name != "snapshot" || seed % 50 == 0) return LLVMFuzzerMutate(data, size, most);
    std::ostringstream out;
    try {
        const std::vector<std::string_view> blocks = split_blocks(as_text(data, size));
        write_snapshot_header(out);
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            std::string contents = unpack_block(blocks[i]);
            if (i == seed / 50 % blocks.size() && !contents.empty()) {
                const std::size_t length = contents.size();
                contents.resize(seed % 8 == 0 ? length + 64 : length);
                contents.resize(LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(contents.data()), length,
                                                 contents.size()));
            }
            write_block(compress_block(contents), i, out);
        }
    } catch (const meristem::InvalidInput&) {
        return LLVMFuzzerMutate(data, size, most);
    }
    const std::string changed = out.str();
    if (changed.size() > most) return size;
    std::ranges::copy(changed, data);
    return changed.size();
}
// NOLINTEND(readability-identifier-naming)
