#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/scene/scatter.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

// Points by cell. Opposite edges count as joined, or points would crowd along them.
class PointGrid {
public:
    PointGrid(std::size_t count, double width, double depth)
        : width_(width),
          depth_(depth),
          side_(std::sqrt(width * depth / static_cast<double>(count))),
          columns_(cells_along(width, count)),
          rows_(cells_along(depth, count)),
          cells_(columns_ * rows_) {}

    void add(const Vec3& point) { cells_[cell_of(point, 0, 0)].push_back(point); }

    // Room beyond the mean spacing is of no more use.
    [[nodiscard]] double squared_room_at(const Vec3& point) const {
        double room = side_ * side_;
        for (int neighbour = 0; neighbour < 9; ++neighbour) {
            for (const Vec3& other : cells_[cell_of(point, neighbour % 3 - 1, neighbour / 3 - 1)]) {
                const double x = std::min(std::abs(other.x - point.x), width_ - std::abs(other.x - point.x));
                const double z = std::min(std::abs(other.z - point.z), depth_ - std::abs(other.z - point.z));
                room = std::min(room, x * x + z * z);
            }
        }
        return room;
    }

private:
    [[nodiscard]] std::size_t cells_along(double extent, std::size_t count) const {
        return static_cast<std::size_t>(std::fmin(std::fmax(extent / side_, 1), static_cast<double>(count)));
    }

    [[nodiscard]] std::size_t cell_of(const Vec3& point, int columns_on, int rows_on) const {
        const auto wrap = [](double share, std::size_t cells, int steps) {
            return static_cast<std::size_t>((share + 1.5) * static_cast<double>(cells) + steps) % cells;
        };
        return wrap(point.z / depth_, rows_, rows_on) * columns_ +
               wrap(point.x / width_, columns_, columns_on);
    }

    double width_;
    double depth_;
    double side_;
    std::size_t columns_;
    std::size_t rows_;
    std::vector<std::vector<Vec3>> cells_;
};

}  // namespace

// Mitchell's best candidate: each point is the roomiest of a few random ones.
std::vector<Vec3> scatter(std::size_t count, double width, double depth, std::uint64_t key) {
    constexpr std::uint32_t candidates = 16;
    std::vector<Vec3> points(count);
    if (count == 0 || !(width > 0 && depth > 0 && std::isfinite(width * depth))) return points;
    PointGrid grid(count, width, depth);
    for (std::uint32_t index = 0; index < count; ++index) {
        const auto draw = [&](std::uint32_t number) {
            return uniform({.key = key, .number = number, .copy = index}) - 0.5;
        };
        double most_room = -1;
        for (std::uint32_t candidate = 0; candidate < candidates; ++candidate) {
            const Vec3 point{width * draw(2 * candidate), 0, depth * draw(2 * candidate + 1)};
            const double room = grid.squared_room_at(point);
            if (room > most_room) points[index] = point;
            most_room = std::max(most_room, room);
        }
        grid.add(points[index]);
    }
    return points;
}

}  // namespace meristem::detail
