#include <meristem/framework/archive.h>
#include <meristem/framework/detail/base/blocks.h>

#include <fmt/format.h>
#include <xxhash.h>
#include <zstd.h>

#include <fstream>

namespace meristem::detail {
namespace {

// The line ends show a transfer that took the file for text.
constexpr std::string_view snapshot_magic = "\x89MERISTEM\r\n\x1a";
constexpr std::size_t block_head_size = 16;

}  // namespace

bool starts_as_snapshot(std::string_view bytes) {
    return bytes.starts_with(snapshot_magic);
}

bool is_snapshot(const std::filesystem::path& path) {
    if (path.extension() == ".meristem") return true;
    std::error_code error;
    std::string start(snapshot_magic.size(), '\0');
    // Looking into a pipe would take its bytes away.
    return std::filesystem::is_regular_file(path, error) &&
           std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)) &&
           start == snapshot_magic;
}

void write_snapshot_header(std::ostream& out) {
    ArchiveWriter header;
    header(snapshot_version);
    out << snapshot_magic << header.bytes;
}

std::string compress_block(std::string_view contents) {
    constexpr int quickest_level = 1;
    std::string data(ZSTD_compressBound(contents.size()), '\0');
    const std::size_t size =
        ZSTD_compress(data.data(), data.size(), contents.data(), contents.size(), quickest_level);
    if (ZSTD_isError(size) != 0)
        throw std::runtime_error(fmt::format("cannot compress the snapshot: {}", ZSTD_getErrorName(size)));
    return data.substr(0, size);
}

void write_block(std::string_view data, std::size_t number, std::ostream& out) {
    const std::size_t size = data.size();
    const std::uint64_t checksum = XXH3_64bits_withSeed(data.data(), size, number);
    ArchiveWriter head;
    head(size, checksum);
    out << head.bytes << data;
}

std::uint32_t version_of_snapshot(std::string_view file) {
    if (!file.starts_with(snapshot_magic) || file.size() < snapshot_magic.size() + sizeof snapshot_version)
        throw InvalidInput("this is no Meristem snapshot, or its start is damaged");
    file.remove_prefix(snapshot_magic.size());
    const auto version = ArchiveReader(file).read<std::uint32_t>();
    if (version > snapshot_version)
        throw InvalidInput(
            fmt::format("this snapshot has format version {}, but this Meristem reads only up to {}; it "
                        "needs a newer one",
                        version, snapshot_version));
    require_sound(version > 0);
    return version;
}

std::vector<std::string_view> split_blocks(std::string_view file) {
    std::ignore = version_of_snapshot(file);
    file.remove_prefix(snapshot_magic.size() + sizeof snapshot_version);
    std::vector<std::string_view> blocks;
    while (!file.empty()) {
        using Head = std::pair<std::size_t, std::uint64_t>;
        const auto [size, checksum] =
            file.size() >= block_head_size ? ArchiveReader(file).read<Head>() : Head{};
        if (size == 0 || size > file.size() - block_head_size)
            throw InvalidInput("the snapshot is damaged: it ends within a block");
        const std::string_view data = file.substr(block_head_size, size);
        if (XXH3_64bits_withSeed(data.data(), size, blocks.size()) != checksum)
            throw InvalidInput(
                fmt::format("the snapshot is damaged: block {} fails its checksum", blocks.size()));
        blocks.push_back(data);
        file.remove_prefix(block_head_size + size);
    }
    return blocks;
}

std::string unpack_block(std::string_view block) {
    // The format cannot shrink anything further, so a larger claim is false, or is zstd's word for an error.
    constexpr std::size_t best_ratio = 32'768;
    const std::size_t size = ZSTD_getFrameContentSize(block.data(), block.size());
    require_sound(size / best_ratio <= block.size());
    std::string contents(size, '\0');
    require_sound(ZSTD_decompress(contents.data(), size, block.data(), block.size()) == size);
    return contents;
}

}  // namespace meristem::detail
