// Also built alone with sanitizers, without which most of these faults would not show.

#include <meristem/framework/detail/base/text_file.h>

#include "fuzz/targets.h"
#include "support/worlds.h"

namespace meristem::test {
namespace {

TEST_CASE(
    "every input that fuzzing starts from is taken, and every one that found a fault is taken or refused") {
    for (const FuzzTarget& target : fuzz_targets) {
        int seeds = 0;
        for (const auto& entry : std::filesystem::directory_iterator(
                 MERISTEM_SOURCE_DIR "/tests/fuzz/inputs/" + std::string(target.name))) {
            CAPTURE(entry.path());
            const std::string name = entry.path().filename().string();
            const std::string error = error_of([&] { target.take(detail::read_bytes(entry.path(), 1)); });
            CAPTURE(error);
            CHECK((error == "no error") == !name.starts_with("refused-"));
            seeds += error == "no error" ? 1 : 0;
        }
        CHECK(seeds > 0);
    }
}

}  // namespace
}  // namespace meristem::test
