#include <meristem/framework/detail/base/collectives.h>

#include "arguments.h"
#include "commands.h"
#include "failure.h"
#include "launch.h"

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <iostream>

namespace meristem::cli {
namespace {

// Only the first process prints, so a team has one summary, or one message: that of the first to have failed.
int status_of(const std::function<Result(const std::shared_ptr<Team>&)>& command, bool divides_work) {
    const std::unique_ptr<Team> joined = divides_work ? join_team() : nullptr;
    // A world outlives this, but makes no more use of the team.
    const std::shared_ptr<Team> team(std::shared_ptr<Team>(), joined.get());
    const detail::Collectives collectives(team);
    if (!collectives.is_first()) std::cout.rdbuf(nullptr);
    std::vector<Failure> failures;
    try {
        const Result result = command(team);
        const bool is_complete = !collectives.any(!result.is_complete);
        if (!collectives.is_first() || std::cout << result.text << std::flush) return is_complete ? 0 : 1;
        std::cerr << "meristem: cannot write to standard output\n";
        return 1;
    } catch (const PeerFailure&) {
        failures = collectives.pool(failures);
    } catch (...) {
        if (collectives.is_divided()) team->fail();
        failures = collectives.pool(std::vector{present_failure()});
    }
    if (collectives.is_first()) std::cerr << failures.front().second + '\n';
    return failures.front().first;
}

int status_of_command_line(int count, char** values) {
    const std::string_view name = count > 1 ? values[1] : "";
    const bool divides_work = name == "run" || name == "sweep";
    std::optional<Arguments> arguments;
    try {
        arguments = parse_arguments(count, values);
    } catch (const InvalidInput& error) {
        // The other processes may have good arguments, and wait for this one.
        return status_of([&](const auto& /*team*/) -> Result { throw InvalidInput(error); }, divides_work);
    }
    const auto command = [&](const std::shared_ptr<Team>& team) {
        if (!arguments) return Result{};
        arguments->options.team = team;
        return execute(*arguments);
    };
    return status_of(command, arguments && divides_work);
}

}  // namespace
}  // namespace meristem::cli

int main(int count, char** values) {
    meristem::cli::report_fatal_failures();
    int status = 0;
    try {
        status = meristem::cli::status_of_command_line(count, values);
    } catch (...) {
        const meristem::cli::Failure failure = meristem::cli::present_failure();
        std::cerr << failure.second + '\n';
        status = failure.first;
    }
    // Without destructors: the viewer may have left a long tick running.
    std::fflush(nullptr);
    std::quick_exit(status);
}
