#include <meristem/rules/detail/radiation/body_store.h>

namespace meristem::detail::radiation {
namespace {

/// A list's bodies, limb by limb.
class LimbCursor {
public:
    explicit LimbCursor(const BodyList& list) : list_(list) {}

    struct Stretch {
        std::span<const Body> bodies;
        std::span<const Piece> pieces;

        [[nodiscard]] bool equals(const Stretch& other) const {
            return std::ranges::equal(bodies, other.bodies) && std::ranges::equal(pieces, other.pieces);
        }
        void append_to(BodyList& list) const {
            for (const Body& body : bodies) list.bodies.push_back(body);
            for (const Piece piece : pieces) list.pieces.push_back(piece);
        }
    };

    /// Those that are left, of the limbs below that one.
    Stretch take_below(std::size_t limb) {
        const std::size_t first_body = body_;
        const std::size_t first_piece = piece_;
        for (; body_ < list_.bodies.size() && list_.bodies[body_].limb < limb; ++body_) {
            while (!list_.pieces[piece_++].is_last()) {
            }
        }
        return {std::span(list_.bodies).subspan(first_body, body_ - first_body),
                std::span(list_.pieces).subspan(first_piece, piece_ - first_piece)};
    }

private:
    const BodyList& list_;
    std::size_t body_ = 0;
    std::size_t piece_ = 0;
};

/// One chunk's change, in cells.
struct Exchange {
    Chunk* chunk = nullptr;
    BodyList fresh{};
    BodyList removed{};
    BodyList added{};
};

void merge_into_chunk(const ChunkChange& change, Exchange& exchange) {
    Chunk& chunk = *exchange.chunk;
    for (const std::uint8_t limb : change.limbs) chunk.changed.set(limb);
    for (const Spot& spot : change.spots) chunk.box.include(spot.voxel);
    if (chunk.list.bodies.empty()) {
        chunk.list = exchange.fresh;
        exchange.added = std::move(exchange.fresh);
        return;
    }
    thread_local BodyList merged;
    merged.bodies.clear();
    merged.pieces.clear();
    LimbCursor old(chunk.list);
    LimbCursor fresh(exchange.fresh);
    for (const std::size_t limb : change.limbs) {
        old.take_below(limb).append_to(merged);
        const auto before = old.take_below(limb + 1);
        const auto after = fresh.take_below(limb + 1);
        after.append_to(merged);
        if (before.equals(after)) continue;
        before.append_to(exchange.removed);
        after.append_to(exchange.added);
    }
    old.take_below(limbs_in_chunk).append_to(merged);
    if (exchange.removed.bodies.empty() && exchange.added.bodies.empty()) return;
    // A copy has no room to spare.
    chunk.list = BodyList(merged);
}

}  // namespace

void BodyStore::apply(std::span<const ChunkChange> changes, LightField& field, const WorldView& world) {
    for (const ChunkChange& change : changes) {
        std::vector<Chunk>& chunks = plants_[change.plant];
        grow_column(std::max<std::size_t>(chunks.size(), change.chunk + 1), chunks);
        if (change.bodies.empty()) emptied_.push_back(change.plant);
    }
    std::vector<Exchange> exchanges(changes.size());
    for (std::size_t i = 0; i < changes.size(); ++i) {
        exchanges[i].chunk = &plants_[changes[i].plant][changes[i].chunk];
        BodyList& fresh = exchanges[i].fresh;
        fresh.bodies = changes[i].bodies;
        fresh.pieces.reserve(changes[i].spots.size());
        for (const Spot& spot : changes[i].spots) fresh.pieces.emplace_back(field.cell_at(spot.voxel), spot);
    }
    world.in_parallel(changes.size(), [&](std::size_t i) { merge_into_chunk(changes[i], exchanges[i]); });
    std::vector<const BodyList*> removed;
    std::vector<const BodyList*> added;
    for (const Exchange& exchange : exchanges) {
        removed.push_back(&exchange.removed);
        added.push_back(&exchange.added);
    }
    field.take_in(removed, added, world);
}

void BodyStore::forget_empty_plants(const WorldView& world) {
    for (const PlantId id : std::exchange(emptied_, {})) {
        const auto plant = plants_.find(id);
        const auto is_empty = [](const Chunk& chunk) { return chunk.list.bodies.empty(); };
        if (plant != plants_.end() && !world.plant(id) && std::ranges::all_of(plant->second, is_empty))
            plants_.erase(plant);
    }
}

std::vector<const BodyList*> BodyStore::lists() const {
    std::vector<const BodyList*> all;
    for (const auto& [id, chunks] : plants_) {
        for (const Chunk& chunk : chunks) all.push_back(&chunk.list);
    }
    return all;
}

BySource<double> BodyStore::caught_by_leaves(const LightField& field) const {
    BySource<AreaSum> sums;
    std::vector<PlacedBody> leafy;
    std::vector<LightField::Catch> catches;
    for (const BodyList* list : lists()) {
        leafy.clear();
        list->for_each([&](const PlacedBody& placed) {
            if (placed.body.blades > 0) leafy.push_back(placed);
        });
        field.gather(leafy, catches);
        for (const LightField::Catch& caught : catches) {
            for (const std::size_t source : {of_sky, of_beam}) sums[source].add(caught.all[source]);
        }
    }
    return {sums[of_sky].value(), sums[of_beam].value()};
}

std::size_t BodyStore::bytes() const {
    std::size_t sum = 0;
    for (const auto& [id, chunks] : plants_) {
        sum += chunks.capacity() * sizeof(Chunk);
        for (const Chunk& chunk : chunks) {
            sum += chunk.list.bodies.capacity() * sizeof(Body) + chunk.list.pieces.capacity() * sizeof(Piece);
        }
    }
    return sum;
}

}  // namespace meristem::detail::radiation
