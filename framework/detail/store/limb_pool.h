#pragma once

#include <meristem/framework/limb.h>

#include <cstddef>
#include <cstdint>

namespace meristem::detail {

/// Memory for one plant's limb objects of one class. Objects never move. Each block starts with the address
/// of the plant, so that an object need only know how far that is.
class LimbPool {
public:
    LimbPool() = default;
    LimbPool(LimbPool&& other) noexcept;
    LimbPool& operator=(LimbPool&&) = delete;
    /// Its objects must have been destroyed.
    ~LimbPool();

    [[nodiscard]] Limb* create(const LimbClass& limb_class, Relatives& plant, Slot slot) {
        Place place;
        if (free_ != nullptr) {
            place = {free_, free_->depth};
            free_ = free_->next;
        } else {
            if (end_ - used_ < limb_class.size) add_block(limb_class, plant);
            place = {reinterpret_cast<std::byte*>(newest_) + used_, used_};
            used_ += static_cast<std::uint32_t>(limb_class.size);
        }
        Limb* const limb = limb_class.construct(place.memory);
        limb->slot_ = slot;
        limb->depth_ = place.depth + offset_of(limb, place.memory);
        return limb;
    }

    void destroy(Limb* limb) {
        void* const memory = dynamic_cast<void*>(limb);
        const std::uint32_t depth = limb->depth_ - offset_of(limb, memory);
        limb->~Limb();
        free_ = new (memory) Vacancy{free_, depth};
    }

private:
    struct Block {
        Relatives* plant = nullptr;
        Block* older = nullptr;
    };
    struct Place {
        void* memory = nullptr;
        std::uint32_t depth = 0;  ///< Bytes from the start of its block.
    };
    /// Stands where an object has been.
    struct Vacancy {
        Vacancy* next = nullptr;
        std::uint32_t depth = 0;
    };
    static_assert(sizeof(Vacancy) <= sizeof(Limb));

    // Limb need not be a class's first base.
    static std::uint32_t offset_of(const Limb* limb, const void* object) {
        return static_cast<std::uint32_t>(reinterpret_cast<const std::byte*>(limb) -
                                          static_cast<const std::byte*>(object));
    }
    void add_block(const LimbClass& limb_class, Relatives& plant);

    Block* newest_ = nullptr;
    Vacancy* free_ = nullptr;
    std::uint32_t used_ = 0;  ///< Bytes of the newest block.
    std::uint32_t end_ = 0;
    std::uint32_t block_count_ = 0;
};

}  // namespace meristem::detail
