#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace meristem::test {

/// A new folder that is removed with this object.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    [[nodiscard]] std::string path(const std::string& name = "") const { return (root_ / name).string(); }
    /// Returns the file's path.
    // NOLINTNEXTLINE(modernize-use-nodiscard)
    std::string write(const std::string& name, const std::string& text) const;
    [[nodiscard]] std::string read(const std::string& name) const;

private:
    std::filesystem::path root_;
};

struct Outcome {
    int status = -1;  ///< -1 if a signal ended it.
    std::string out;
    std::string err;
};

/// A program run without a shell. It is ended with this object, if it has not been waited for.
class Process {
public:
    explicit Process(std::vector<std::string> command);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    Outcome wait();

private:
    TemporaryFolder logs_;
    std::optional<pid_t> id_;
};

/// Runs the meristem program with no display.
Outcome meristem_command(const std::vector<std::string>& arguments);

}  // namespace meristem::test
