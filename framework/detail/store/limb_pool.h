#pragma once

#include <meristem/framework/limb.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace meristem::detail {

/// Memory for one plant's limb objects of one kind. Objects never move.
class LimbPool {
public:
    [[nodiscard]] Limb* create(const LimbClass& limb_class) {
        if (!free_.empty()) {
            Limb* limb = limb_class.construct(free_.back());
            free_.pop_back();
            return limb;
        }
        if (space_ < limb_class.size) add_block(limb_class);
        Limb* limb = limb_class.construct(unused_);
        unused_ = static_cast<std::byte*>(unused_) + limb_class.size;
        space_ -= limb_class.size;
        return limb;
    }

    void destroy(Limb* limb) {
        free_.push_back(dynamic_cast<void*>(limb));
        limb->~Limb();
    }

private:
    using Block = std::unique_ptr<std::byte[]>;  // NOLINT(modernize-avoid-c-arrays): left uninitialised

    // Blocks double in size, so that seedlings stay small and trees need few of them.
    void add_block(const LimbClass& limb_class) {
        constexpr std::size_t largest_block = 4096;
        const std::size_t count = std::clamp<std::size_t>(capacity_, 4, largest_block);
        capacity_ += count;
        space_ = count * limb_class.size + limb_class.alignment - 1;
        unused_ = blocks_.emplace_back(new std::byte[space_]).get();
        std::align(limb_class.alignment, limb_class.size, unused_, space_);
    }

    std::vector<Block> blocks_;
    std::vector<void*> free_;
    void* unused_ = nullptr;
    std::size_t space_ = 0;
    std::size_t capacity_ = 0;
};

}  // namespace meristem::detail
