#include <meristem/framework/errors.h>

#include "arguments.h"
#include "commands.h"

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <new>

namespace {

int status_of_run(int count, char** values) {
    using namespace meristem;
    try {
        const auto arguments = cli::parse_arguments(count, values);
        const cli::Result result = arguments ? cli::execute(*arguments) : cli::Result{};
        if (std::cout << result.text << std::flush) return result.is_complete ? 0 : 1;
        std::cerr << "meristem: cannot write to standard output\n";
    } catch (const InvalidInput& error) {
        std::cerr << (error.where().file.empty() ? "meristem: " : "") << error.what() << '\n';
        return 2;
    } catch (const std::bad_alloc&) {
        std::cerr << "meristem: out of memory; a lower --max-limbs names the rule that grows too much\n";
    } catch (const std::exception& error) {
        std::cerr << "meristem: " << error.what() << '\n';
    }
    return 1;
}

}  // namespace

// Without destructors: the viewer may have left a long tick running.
int main(int count, char** values) {
    const int status = status_of_run(count, values);
    std::fflush(nullptr);
    std::quick_exit(status);
}
