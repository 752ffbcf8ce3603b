#include <meristem/framework/detail/base/text_file.h>
#include <meristem/viewer/detail/film/ffmpeg.h>

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <utility>

namespace meristem::detail {
namespace {

namespace fs = std::filesystem;

// ffmpeg writes none.
std::string gif_comment(std::string_view comment) {
    constexpr std::size_t longest_block = 255;
    std::string extension = "\x21\xfe";
    for (; !comment.empty(); comment.remove_prefix(std::min(longest_block, comment.size()))) {
        extension += static_cast<char>(std::min(longest_block, comment.size()));
        extension += comment.substr(0, longest_block);
    }
    return extension + '\0';
}

// All that comes before the first extension or frame: the header, the screen, and any table of colours.
std::string gif_head(std::istream& gif) {
    constexpr std::streamsize fixed_part = 13;
    std::string head(fixed_part, '\0');
    gif.read(head.data(), fixed_part);
    const auto flags = static_cast<unsigned char>(head[10]);
    if ((flags & 0x80U) != 0) head.resize(fixed_part + (6U << (flags & 7U)));
    gif.read(head.data() + fixed_part, std::ssize(head) - fixed_part);
    return head;
}

[[noreturn]] void fail_to_start(int error) {
    throw std::runtime_error("cannot start ffmpeg: " + std::generic_category().message(error));
}

}  // namespace

Ffmpeg::Folder::Folder() {
    std::string name = (fs::temp_directory_path() / "meristem-film-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) fail_to_start(errno);
    path = fs::absolute(name);
}

Ffmpeg::Folder::~Folder() {
    std::error_code error;
    fs::remove_all(path, error);
}

fs::path Ffmpeg::find() {
    const char* path = std::getenv("PATH");
    std::istringstream folders(path != nullptr ? path : "/usr/bin");
    for (std::string folder; std::getline(folders, folder, ':');) {
        fs::path program = fs::path(folder) / "ffmpeg";
        if (!folder.empty() && access(program.c_str(), X_OK) == 0) return program;
    }
    throw std::runtime_error(
        "films need the program ffmpeg, which is not on the PATH; on Debian, install ffmpeg");
}

Ffmpeg::Ffmpeg(const Settings& settings, const Provenance& provenance)
    : settings_(settings), comment_(provenance.json()) {
    const std::string threads = std::to_string(settings.threads);
    std::vector<std::string> words{"-f",
                                   "rawvideo",
                                   "-pixel_format",
                                   "rgb24",
                                   "-video_size",
                                   fmt::format("{}x{}", settings.size.width, settings.size.height),
                                   "-framerate",
                                   fmt::format("{}", settings.frames_a_second),
                                   "-i",
                                   "pipe:0"};
    if (settings.format == Format::gif) {
        // The palette is known only after the last frame. Until then the frames wait on disk, without loss.
        words.insert(words.end(), {"-filter_complex", "vflip,split[frames][all];[all]palettegen[palette]"});
        words.insert(words.end(),
                     {"-map", "[frames]", "-c:v", "ffv1", "-threads", threads, file("frames.nut")});
        words.insert(words.end(), {"-map", "[palette]", "-threads", "1", "-c:v", "png", file("palette.nut")});
    } else {
        // Common players need this pixel format, and it needs even sides. Without the tags they guess the
        // colours from the size.
        words.insert(
            words.end(),
            {"-vf",
             "vflip,scale=2*ceil(iw/2):2*ceil(ih/2):out_color_matrix=bt709:out_range=tv:flags=bicubic+"
             "accurate_rnd,format=yuv420p,setparams=range=tv:colorspace=bt709:color_primaries=bt709:"
             "color_trc=bt709"});
        words.insert(words.end(), {"-threads", threads, "-movflags", "+faststart+write_colr", "-metadata",
                                   "comment=" + comment_, "-f", "mp4", file("film")});
    }
    start(words);
}

void Ffmpeg::colour_gif() {
    const double hundredths =
        std::clamp(100 * settings_.last_frame_seconds, 100 * shortest_gif_frame, 65535.0);
    start({"-i", file("frames.nut"), "-i", file("palette.nut"), "-filter_complex",
           "paletteuse=dither=bayer:bayer_scale=4", "-final_delay", std::to_string(std::lround(hundredths)),
           "-f", "gif", file("film")});
    if (!wait()) fail();
}

// A socket, since writing to one whose reader has gone can be an error rather than a signal. The process has
// a group of its own, so that it outlasts Ctrl-C and completes the film.
void Ffmpeg::start(const std::vector<std::string>& arguments) {
    std::vector<std::string> words{find().string(), "-nostdin", "-loglevel", "error"};
    if (settings_.threads > 0) {
        for (const char* option : {"-filter_threads", "-filter_complex_threads", "-threads"})
            words.insert(words.end(), {option, std::to_string(settings_.threads)});
    }
    words.insert(words.end(), arguments.begin(), arguments.end());
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) fail_to_start(errno);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, (folder_.path / "log").c_str(),
                                     O_WRONLY | O_CREAT | O_APPEND, 0600);
    posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    std::vector<char*> pointers(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
    pid_t process = 0;
    const int error = posix_spawn(&process, pointers[0], &files, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    close(ends[0]);
    if (error != 0) {
        close(ends[1]);
        fail_to_start(error);
    }
    input_ = ends[1];
    process_ = process;
}

Ffmpeg::~Ffmpeg() {
    if (process_) kill(*process_, SIGKILL);
    wait();
}

bool Ffmpeg::wait() {
    if (!process_) return false;
    close(input_);
    int status = 0;
    while (waitpid(*process_, &status, 0) < 0 && errno == EINTR) {
    }
    process_.reset();
    return status == 0;
}

void Ffmpeg::fail() const {
    std::string said = read_bytes(folder_.path / "log", largest_text_mib);
    said.erase(said.find_last_not_of('\n') + 1);
    throw std::runtime_error("ffmpeg could not make the film" + (said.empty() ? "" : ": " + said));
}

void Ffmpeg::add_frame(std::span<const unsigned char> pixels) {
    while (!pixels.empty()) {
        const ssize_t sent = send(input_, pixels.data(), pixels.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            wait();
            fail();
        }
        pixels = pixels.subspan(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
    }
}

void Ffmpeg::finish(std::ostream& out) {
    if (!wait()) fail();
    if (settings_.format == Format::gif) colour_gif();
    std::error_code error;
    if (fs::is_empty(folder_.path / "film", error) || error) fail();
    std::ifstream film(folder_.path / "film", std::ios::binary);
    if (settings_.format == Format::gif) out << gif_head(film) << gif_comment(comment_);
    out << film.rdbuf();
}

}  // namespace meristem::detail
