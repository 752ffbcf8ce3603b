#include "progress_bar.h"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

namespace meristem::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr const char* erase_line = "\r\x1b[K";

}  // namespace

ProgressBar::ProgressBar(Tick last)
    : last_(last),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_(Clock::now() + (on_terminal_ ? 500ms : 5s)) {}

ProgressBar::~ProgressBar() {
    if (shown_ && on_terminal_) std::cerr << erase_line;
}

void ProgressBar::update(const World& world) {
    const Clock::time_point now = Clock::now();
    if (now < next_) return;
    next_ = now + (on_terminal_ ? 100ms : 5s);
    shown_ = true;
    constexpr Tick width = 30;
    const std::string filled(static_cast<std::size_t>(width * world.ticks() / last_), '#');
    std::cerr << fmt::format("{}[{:.<{}}] {:3}%  tick {} of {}, {} limbs{}", on_terminal_ ? erase_line : "",
                             filled, width, 100 * world.ticks() / last_, world.ticks(), last_,
                             world.limb_count(), on_terminal_ ? "" : "\n");
}

}  // namespace meristem::cli
