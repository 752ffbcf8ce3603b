#pragma once

#include <meristem/framework/archive.h>
#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/team.h>

#include <memory>
#include <tuple>

namespace meristem::detail {

/// Passes values around a team. A process on its own is a team of one, so code needs no second path for that.
class Collectives {
public:
    explicit Collectives(std::shared_ptr<Team> team)
        : team_(team && team->size() > 1 ? std::move(team) : nullptr) {}

    [[nodiscard]] bool is_divided() const { return team_ != nullptr; }
    [[nodiscard]] Rank rank() const { return team_ ? team_->rank() : Rank::first; }
    [[nodiscard]] bool is_first() const { return rank() == Rank::first; }
    [[nodiscard]] std::size_t size() const { return team_ ? team_->size() : 1; }

    /// Takes a list for each process, and returns all that were for this one, joined in the order of their
    /// senders.
    template <class Item>
    [[nodiscard]] std::vector<Item> exchange(IdVector<Rank, std::vector<Item>> lists) const {
        if (!team_) return std::move(lists.front());
        std::vector<std::string> messages;
        for (std::vector<Item>& list : lists) messages.push_back(packed(list));
        return joined<Item>(team_->exchange(std::move(messages)));
    }

    /// Every process gets all their lists, joined.
    template <class Item>
    [[nodiscard]] std::vector<Item> pool(std::vector<Item> own) const {
        if (!team_) return own;
        return joined<Item>(team_->exchange(std::vector(size(), packed(own))));
    }

    /// Every process gets each one's value.
    template <class Value>
    [[nodiscard]] std::vector<Value> each(Value own) const {
        std::vector<Value> list;
        list.push_back(std::move(own));
        return pool(std::move(list));
    }

    /// The first process gets all their lists, and the others nothing.
    template <class Item>
    [[nodiscard]] std::vector<Item> gather(std::vector<Item> own) const {
        IdVector<Rank, std::vector<Item>> lists(size());
        lists.front() = std::move(own);
        return exchange(std::move(lists));
    }

    [[nodiscard]] std::size_t sum(std::size_t own) const {
        std::size_t total = 0;
        for (const std::size_t part : each(own)) total += part;
        return total;
    }
    [[nodiscard]] bool any(bool own) const { return sum(own ? 1 : 0) > 0; }
    /// Throws PeerFailure if one of them fails first.
    void wait_for_all() const { std::ignore = any(false); }

private:
    template <class Item>
    static std::string packed(std::vector<Item>& list) {
        ArchiveWriter writer;
        if (!list.empty()) writer(list);
        return std::move(writer.bytes);
    }

    template <class Item>
    static std::vector<Item> joined(const std::vector<std::string>& messages) {
        std::vector<Item> all;
        for (const std::string& message : messages) {
            if (!message.empty())
                std::ranges::move(ArchiveReader(message).read<std::vector<Item>>(), std::back_inserter(all));
        }
        return all;
    }

    std::shared_ptr<Team> team_;
};

}  // namespace meristem::detail
