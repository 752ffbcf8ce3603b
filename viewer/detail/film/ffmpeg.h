#pragma once

#include <meristem/framework/exports.h>
#include <meristem/viewer/render.h>

#include <sys/types.h>

#include <span>

namespace meristem::detail {

/// Has the program ffmpeg, started without a shell, encode frames. Everything throws std::runtime_error.
class Ffmpeg {
public:
    enum class Format { mp4, gif };

    /// Where it is on the PATH.
    [[nodiscard]] static std::filesystem::path find();

    Ffmpeg(Format format, const ImageSize& size, double frames_a_second, const Provenance& provenance);
    Ffmpeg(const Ffmpeg&) = delete;
    Ffmpeg& operator=(const Ffmpeg&) = delete;
    ~Ffmpeg();

    /// Red, green and blue, from the bottom row up.
    void add_frame(std::span<const unsigned char> pixels);
    void finish(std::ostream& out);

private:
    /// It removes itself.
    struct Folder {
        Folder();
        Folder(const Folder&) = delete;
        Folder& operator=(const Folder&) = delete;
        ~Folder();

        std::filesystem::path path;
    };

    void start(std::vector<std::string> words);
    /// False if it failed.
    bool wait();
    [[noreturn]] void fail() const;

    Format format_;
    std::string comment_;
    Folder folder_;
    int input_ = -1;
    std::optional<pid_t> process_;
};

}  // namespace meristem::detail
