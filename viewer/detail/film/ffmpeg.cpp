#include <meristem/framework/detail/text/text_file.h>
#include <meristem/viewer/detail/film/ffmpeg.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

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

Ffmpeg::Ffmpeg(Format format, const ImageSize& size, double frames_a_second, const Provenance& provenance)
    : format_(format), comment_(provenance.json()) {
    std::vector<std::string> words{find().string(),
                                   "-loglevel",
                                   "error",
                                   "-f",
                                   "rawvideo",
                                   "-pixel_format",
                                   "rgb24",
                                   "-video_size",
                                   fmt::format("{}x{}", size.width, size.height),
                                   "-framerate",
                                   fmt::format("{}", frames_a_second),
                                   "-i",
                                   "pipe:0"};
    if (format == Format::gif) {
        words.insert(words.end(),
                     {"-vf", "vflip,split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=bayer:bayer_scale=4",
                      "-f", "gif"});
    } else {
        // Common players need this pixel format, and it needs even sides.
        words.insert(words.end(),
                     {"-vf", "vflip,scale=2*ceil(iw/2):2*ceil(ih/2)", "-pix_fmt", "yuv420p", "-movflags",
                      "+faststart", "-metadata", "comment=" + comment_, "-f", "mp4"});
    }
    words.push_back((folder_.path / "film").string());
    start(std::move(words));
}

// A socket, since writing to one whose reader has gone can be an error rather than a signal. The process has
// a group of its own, so that it outlasts Ctrl-C and completes the film.
void Ffmpeg::start(std::vector<std::string> words) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) fail_to_start(errno);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, (folder_.path / "log").c_str(),
                                     O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
    pid_t process = 0;
    const int error = posix_spawn(&process, arguments[0], &files, &attributes, arguments.data(), environ);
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
    std::error_code error;
    if (!wait() || fs::is_empty(folder_.path / "film", error) || error) fail();
    std::ifstream film(folder_.path / "film", std::ios::binary);
    if (format_ == Format::gif) out << gif_head(film) << gif_comment(comment_);
    out << film.rdbuf();
}

}  // namespace meristem::detail
