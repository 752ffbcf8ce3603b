#include <meristem/framework/detail/team/crew.h>
#include <meristem/framework/errors.h>

#include "arguments.h"
#include "commands.h"
#include "launch.h"

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <new>

namespace meristem::cli {
namespace {

/// An exit status, and what to say about it.
using Failure = std::pair<int, std::string>;

Failure present_failure() {
    try {
        throw;
    } catch (const InvalidInput& error) {
        return {2, (error.where().file.empty() ? "meristem: " : "") + std::string(error.what())};
    } catch (const std::bad_alloc&) {
        return {1, "meristem: out of memory; a lower --max-limbs names the rule that grows too much"};
    } catch (const std::exception& error) {
        return {1, "meristem: " + std::string(error.what())};
    }
}

// Only the first process prints, so a team has one summary, or one message: that of the first to have failed.
int status_of_run(int count, char** values, const std::shared_ptr<Team>& team) {
    const detail::Crew crew(team);
    if (!crew.is_first()) std::cout.rdbuf(nullptr);
    std::vector<Failure> failures;
    try {
        auto arguments = parse_arguments(count, values);
        if (arguments) arguments->options.team = team;
        const Result result = arguments ? execute(*arguments) : Result{};
        const bool is_complete = !crew.any(!result.is_complete);
        if (!crew.is_first() || std::cout << result.text << std::flush) return is_complete ? 0 : 1;
        std::cerr << "meristem: cannot write to standard output\n";
        return 1;
    } catch (const PeerFailure&) {
        failures = crew.pool(failures);
    } catch (const std::exception&) {
        if (crew.is_divided()) team->fail();
        failures = crew.pool(std::vector{present_failure()});
    }
    if (crew.is_first()) std::cerr << failures.front().second + '\n';
    return failures.front().first;
}

int status_in_team(int count, char** values) {
    try {
        const std::unique_ptr<Team> team = join_team();
        // A world outlives this, but makes no more use of the team.
        return status_of_run(count, values, std::shared_ptr<Team>(std::shared_ptr<Team>(), team.get()));
    } catch (const std::exception&) {
        std::cerr << present_failure().second + '\n';
        return 1;
    }
}

}  // namespace
}  // namespace meristem::cli

// Without destructors: the viewer may have left a long tick running.
int main(int count, char** values) {
    const int status = meristem::cli::status_in_team(count, values);
    std::fflush(nullptr);
    std::quick_exit(status);
}
