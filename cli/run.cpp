#include "run.h"

#include <meristem/framework/profile.h>
#include <meristem/rules/productions.h>

#include "interruption.h"
#include "reports.h"

#include <algorithm>
#include <iostream>

namespace meristem::cli {
namespace {

// Never freed: taking millions of limbs apart would only delay the exit.
std::optional<World>& lasting_world() {
    static auto* const world = new std::optional<World>;
    return *world;
}

}  // namespace

Run::Run(const Arguments& arguments, const Scene& scene, Tick last)
    : arguments_(arguments),
      scene_(scene),
      last_(last),
      world_(lasting_world().emplace(scene.create_world())),
      progress_(std::in_place, last),
      outputs_(arguments, scene, last) {
    if (arguments.word || arguments.drawn_word) check_words(scene, world_);
    if (arguments.profile) start_profile(world_);
    catch_interruption();
    if (!collectives_.is_divided())
        world_.abandon_tick_when([this] { return is_tick_too_long_to_wait_for(); });
    outputs_.record(world_);
}

void Run::grow_to(Tick tick) {
    while (world_.ticks() < tick && !collectives_.any(is_interrupted())) {
        if (!tick_unless_interrupted()) return;
        outputs_.record(world_);
        if (collectives_.is_first()) progress_->update(world_);
    }
}

Result Run::finish(const Outputs::Pictures& pictures, const std::optional<FrameCost>& frame) {
    progress_.reset();
    const bool is_complete = world_.ticks() >= last_;
    if (!is_complete && collectives_.is_first())
        std::cerr << "Interrupted after tick " << world_.ticks() << " of " << last_ << '\n';
    if (frame || std::ranges::any_of(arguments_.outputs, is_mesh)) {
        for (const Warning& warning : blank_word_warnings(world_)) {
            if (collectives_.is_first()) outputs_.warnings().add(warning);
        }
    }
    outputs_.write_all(world_, pictures);
    if (arguments_.word || arguments_.drawn_word)
        return {word_report(world_, arguments_.drawn_word), is_complete};
    return {run_report(scene_, world_, frame, outputs_.warnings().all(), arguments_), is_complete};
}

// Once it has taken longer than all before it, growing those again is the quicker way to stop.
bool Run::is_tick_too_long_to_wait_for() const {
    constexpr std::chrono::milliseconds patience(500);
    return is_interrupted() && Stopwatch::now() - tick_began_ > tick_began_ - began_ + patience;
}

// Runs are exact, so a world that is left in the middle of a tick can be grown again to the one before.
bool Run::tick_unless_interrupted() {
    const Tick whole = world_.ticks();
    tick_began_ = Stopwatch::now();
    try {
        world_.tick();
        return true;
    } catch (const TickAbandoned&) {
        world_ = scene_.create_world();
        if (arguments_.profile) start_profile(world_);
        world_.run_to(whole);
        return false;
    }
}

Result run(const Arguments& arguments, const Scene& scene, Tick last) {
    Run run(arguments, scene, last);
    run.grow_to(last);
    return run.finish();
}

}  // namespace meristem::cli
