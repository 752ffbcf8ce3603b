#include <meristem/viewer/detail/plant_geometry.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// Halves them across their longest side, at a whole number of chunks, and each half again.
void gather_in_chunks(std::span<const PlantGeometry::Numbered*> parts) {
    const std::size_t chunks = (parts.size() + Instances::chunk_size - 1) / Instances::chunk_size;
    if (chunks <= 1) return;
    osg::BoundingBox box;
    for (const PlantGeometry::Numbered* part : parts) box.expandBy(part->second.piece.base);
    const osg::Vec3 size = box._max - box._min;
    const int axis = static_cast<int>(std::max_element(size.ptr(), size.ptr() + 3) - size.ptr());
    const std::size_t half = chunks / 2 * Instances::chunk_size;
    std::ranges::nth_element(
        parts, parts.begin() + static_cast<std::ptrdiff_t>(half), {},
        [&](const auto* part) { return std::fmax(part->second.piece.base[axis], -HUGE_VALF); });
    gather_in_chunks(parts.first(half));
    gather_in_chunks(parts.subspan(half));
}

}  // namespace

PlantGeometry::PlantGeometry(Solid share, const std::vector<Numbered>& parts) : share_(share) {
    std::vector<std::vector<const Numbered*>> by_batch;
    for (const Numbered& part : parts) {
        const std::uint32_t batch = batch_for(part.second.piece);
        by_batch.resize(batches_.size());
        by_batch[batch].push_back(&part);
    }
    for (std::uint32_t batch = 0; batch < by_batch.size(); ++batch) {
        gather_in_chunks(by_batch[batch]);
        for (const Numbered* part : by_batch[batch])
            place_of(part->first) = {batch, batches_[batch].add(Instances::data_of(part->second))};
    }
}

std::optional<PlantGeometry::Place>& PlantGeometry::place_of(std::size_t piece) {
    if (piece >= places_.size()) places_.resize(piece + 1);
    return places_[piece];
}

std::uint32_t PlantGeometry::batch_for(const WorldPart& piece) {
    auto batch = std::ranges::find_if(batches_, [&](const Instances& instances) {
        return instances.style() == piece.style && instances.material() == piece.material;
    });
    if (batch == batches_.end()) batch = batches_.emplace(batch, piece.style, piece.material);
    return static_cast<std::uint32_t>(batch - batches_.begin());
}

void PlantGeometry::show(std::size_t piece, const DrawnPart& part, const std::optional<osg::Vec3>& origin,
                         float stamp) {
    if (!takes(part.piece)) return hide(piece);
    const std::uint32_t batch = batch_for(part.piece);
    std::optional<Place>& place = place_of(piece);
    if (!place) {
        DrawnPart seed = part;
        if (origin) {
            seed.piece.base = *origin;
            seed.piece.length = seed.piece.shape.x() = 0;
        }
        place = {batch, batches_[batch].add(Instances::data_of(seed))};
    } else if (place->batch != batch) {
        Instances& former = batches_[place->batch];
        const InstanceData before = former[place->id];
        former.remove(place->id);
        place = {batch, batches_[batch].add(before)};
    }
    batches_[batch].change(place->id, Instances::data_of(part), stamp);
}

void PlantGeometry::hide(std::size_t piece) {
    if (piece >= places_.size()) return;
    if (const auto place = std::exchange(places_[piece], std::nullopt))
        batches_[place->batch].remove(place->id);
}

void PlantGeometry::renumber(std::size_t piece, std::size_t number) {
    if (piece >= places_.size()) return;
    const std::optional<Place> place = std::exchange(places_[piece], std::nullopt);
    place_of(number) = place;
}

}  // namespace meristem::detail
