#include <meristem/framework/detail/store/limb_pool.h>

#include <algorithm>
#include <memory>
#include <utility>

namespace meristem::detail {

LimbPool::LimbPool(LimbPool&& other) noexcept
    : newest_(std::exchange(other.newest_, nullptr)),
      free_(other.free_),
      used_(other.used_),
      end_(other.end_),
      block_count_(other.block_count_) {}

LimbPool::~LimbPool() {
    while (newest_ != nullptr) ::operator delete(std::exchange(newest_, newest_->older));
}

// The first block holds one object. The others have sizes that allocators waste nothing on, and double so
// slowly that the unused end of the last is a small share of them all. They avoid powers of two: a page that
// they shared with columns of that size would stay, once those had grown and moved on.
void LimbPool::add_block(const LimbClass& limb_class, Relatives& plant) {
    constexpr std::size_t smallest = 320;
    constexpr std::uint32_t blocks_of_each_size = 8;
    constexpr std::uint32_t most_doublings = 8;
    const std::size_t padding = limb_class.alignment > alignof(Block) ? limb_class.alignment : 0;
    std::size_t bytes = sizeof(Block) + padding + limb_class.size;
    if (block_count_ > 0)
        bytes = std::max(bytes, smallest << std::min(block_count_ / blocks_of_each_size, most_doublings));
    newest_ = new (::operator new(bytes)) Block{&plant, newest_};
    ++block_count_;
    void* first = newest_ + 1;
    std::size_t space = bytes - sizeof(Block);
    std::align(limb_class.alignment, limb_class.size, first, space);
    end_ = static_cast<std::uint32_t>(bytes);
    used_ = static_cast<std::uint32_t>(bytes - space);
}

}  // namespace meristem::detail
