#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace meristem {

/// A process's number in its team, from 0.
enum class Rank : std::int32_t { first };

/// Another process of the team has failed, and has the message.
class PeerFailure final : public std::runtime_error {
public:
    PeerFailure() : std::runtime_error("another process has failed") {}
};

/// Processes that run one world, or one sweep, together. The `meristem` program has one over MPI.
///
/// Given to SceneOptions::team, it divides a world's ground among them. Each then holds only its own plants,
/// and all have to make the same calls in the same order: ticks, the hash, tallies, totals, measures and
/// saving. Those give the whole world's results. Use it from one thread.
class Team {
public:
    Team() = default;
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;
    virtual ~Team() = default;

    [[nodiscard]] virtual Rank rank() const = 0;
    [[nodiscard]] virtual std::size_t size() const = 0;
    /// How many of them share this machine.
    [[nodiscard]] virtual std::size_t size_on_machine() const = 0;
    /// Of the contents of messages to other processes, so far.
    [[nodiscard]] virtual std::size_t bytes_sent() const = 0;

    /// All call it. Takes a message for each process, and returns each one's for this. Throws PeerFailure if
    /// one has called `fail` instead.
    [[nodiscard]] virtual std::vector<std::string> exchange(std::vector<std::string> messages) = 0;
    /// Takes the place of this process's next `exchange`. After it, or after a PeerFailure, all may exchange
    /// again.
    virtual void fail() = 0;

    /// @name Messages between two processes, which wait for no others
    /// @{
    virtual void send(Rank to, std::string message) = 0;
    [[nodiscard]] virtual std::optional<std::pair<Rank, std::string>> poll() = 0;
    /// @}
};

}  // namespace meristem
