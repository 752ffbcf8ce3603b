#include "interruption.h"

#include <atomic>
#include <csignal>

namespace meristem::cli {
namespace {

std::atomic<bool> interruption_noted = false;

}  // namespace

void catch_interruption() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { interruption_noted = true; };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
    // A file that meets a quota is then an error like a full disk, and its draft is cleared away.
    std::signal(SIGXFSZ, SIG_IGN);
}

bool is_interrupted() {
    return interruption_noted;
}

void forget_interruption() {
    interruption_noted = false;
}

}  // namespace meristem::cli
