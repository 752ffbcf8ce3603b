#include "support/dice.h"

#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <cstdlib>
#include <sstream>

namespace meristem::test {

void check_property(int trials, std::size_t rolls, const std::function<std::string(Dice&)>& property) {
    const char* factor = std::getenv("MERISTEM_TRIALS_FACTOR");
    rc::detail::TestParams parameters;
    parameters.seed = 20;
    parameters.maxSuccess = trials * (factor != nullptr ? std::stoi(factor) : 1);
    const auto roll = rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint16_t>(0, 60'000));
    const auto lists = rc::gen::shrink(
        rc::gen::noShrink(rc::gen::container<std::vector<std::uint16_t>>(rolls, roll)),
        [](std::vector<std::uint16_t>&& list) { return rc::shrink::removeChunks(std::move(list)); });
    const auto trial = [&] {
        Dice dice(*lists);
        const std::string fault = property(dice);
        if (!fault.empty()) RC_FAIL(fault);
    };
    const rc::detail::TestResult result =
        rc::detail::checkTestable(trial, rc::detail::TestMetadata{}, parameters);
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    CHECK_MESSAGE(result.is<rc::detail::SuccessResult>(), report.str());
}

}  // namespace meristem::test
