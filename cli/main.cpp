#include <meristem/framework/errors.h>

#include "allocator.h"
#include "arguments.h"
#include "commands.h"

#include <iostream>
#include <new>

int main(int count, char** values) {
    using namespace meristem;
    cli::prefer_huge_pages();
    try {
        if (const auto arguments = cli::parse_arguments(count, values)) std::cout << cli::execute(*arguments);
        if (std::cout.flush()) return 0;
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
