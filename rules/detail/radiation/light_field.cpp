#include <meristem/rules/detail/radiation/light_field.h>

#include <numeric>
#include <tuple>

namespace meristem::detail::radiation {
namespace {

float sum_of(std::span<const float> values) {
    return std::accumulate(values.begin(), values.end(), 0.0F);
}

void add_to_view(View& view, std::size_t source, const Direction& direction, double light) {
    view.level[source] += direction.share * light;
    view.pull[source] = view.pull[source] + direction.way * (direction.share / direction.way.y * light);
}

}  // namespace

LightField::LightField(const RadiationSettings& settings, const Terrain& terrain)
    : spacing_(settings), obstacles_(terrain, settings.shapes, settings.cell) {
    if (settings.sky) fans_[of_sky] = fans_of(sky_directions(*settings.sky));
    if (settings.leaves.reflect + settings.leaves.transmit > 0)
        scattering_.emplace(settings.leaves, spacing_);
}

std::vector<Fan> LightField::fans_of(std::span<const Direction> directions) const {
    std::vector<Fan> fans;
    for (std::size_t first = 0; first < directions.size(); first += lanes)
        fans.emplace_back(directions.subspan(first, std::min(lanes, directions.size() - first)), spacing_);
    return fans;
}

std::size_t LightField::bytes_in_cell() const {
    const std::size_t in_fan = sizeof(Fan::Cell) + (obstacles_.are_none() ? 0 : sizeof(Lanes));
    return CellContents::bytes_in_cell + (fans_[of_sky].size() + fans_[of_beam].size()) * in_fan +
           (scattering_ ? Scattering::bytes_in_cell() : 0);
}

CellId LightField::cell_at(const Voxel& voxel) {
    const CellId known = grid_.find(voxel);
    return known != CellId::none ? known : fresh_.emplace_back(grid_.add(voxel));
}

void LightField::take_in(BodyLists removed, BodyLists added, const WorldView& world) {
    std::vector<Fan*> all;
    for (std::vector<Fan>& fans : fans_) {
        for (Fan& fan : fans) all.push_back(&fan);
    }
    if (scattering_) all.push_back(&scattering_->fan);
    world.in_parallel(all.size() + 1, [&](std::size_t job) {
        if (job == 0) return contents_.take_in(removed, added, grid_, changed_);
        all[job - 1]->follow(grid_);
        all[job - 1]->take_in(removed, added);
    });
}

void LightField::turn_beam(std::span<const Direction> directions, BodyLists all, const WorldView& world) {
    std::vector<Fan>& fans = fans_[of_beam] = fans_of(staggered(directions));
    world.in_parallel(fans.size(), [&](std::size_t job) {
        fans[job].follow(grid_);
        fans[job].take_in({}, all);
    });
    has_beam_turned_ = true;
}

// Cells above one another share their survey of the terrain.
void LightField::find_open(std::size_t source, std::vector<CellId> cells, const WorldView& world) {
    if (obstacles_.are_none() || fans_[source].empty()) return;
    const auto column_of = [this](CellId cell) {
        return std::pair(grid_.voxel_of(cell).x, grid_.voxel_of(cell).z);
    };
    std::ranges::sort(cells, {}, column_of);
    std::vector<std::span<const CellId>> columns;
    for (auto first = cells.begin(); first != cells.end();) {
        const auto last = std::find_if(first, cells.end(),
                                       [&](CellId cell) { return column_of(cell) != column_of(*first); });
        columns.emplace_back(std::exchange(first, last), last);
    }
    for (Fan& fan : fans_[source]) grow_column(grid_.id_count(), fan.open);
    world.in_parallel(columns.size(), [&](std::size_t job) {
        const std::span<const CellId> column = columns[job];
        const Vec3 foot = spacing_.centre_of(grid_.voxel_of(column.front()));
        std::vector<Vec3> points;
        for (const CellId cell : column)
            points.push_back(
                obstacles_.surfaced(spacing_.centre_of(grid_.voxel_of(cell)), spacing_.sides().y));
        std::vector<float> shares(column.size());
        for (Fan& fan : fans_[source]) {
            for (std::size_t lane = 0; lane < fan.size(); ++lane) {
                obstacles_.open_shares(foot, points, fan.direction(lane), shares);
                for (std::size_t i = 0; i < column.size(); ++i) fan.open[column[i]][lane] = shares[i];
            }
        }
    });
}

std::size_t LightField::trace(const WorldView& world) {
    relit_.start_round(grid_.id_count());
    std::vector<CellId> relit;
    std::vector<Voxel> changed;
    for (const CellId cell : std::exchange(changed_, {})) {
        changed.push_back(grid_.voxel_of(cell));
        if (contents_.settle(cell)) {
            relit_.mark(cell, relit);
        } else {
            grid_.remove(cell);
        }
    }
    const Damage some = Damage::of(changed, grid_);
    const Damage all = has_beam_turned_ ? Damage::of_all(grid_) : Damage{};
    for (const CellId cell : all.cells) relit_.mark(cell, relit);
    find_open(of_sky, fresh_, world);
    find_open(of_beam, has_beam_turned_ ? all.cells : fresh_, world);
    fresh_ = {};

    std::vector<std::tuple<Fan*, std::size_t, const Damage*>> jobs;
    for (const std::size_t source : {of_sky, of_beam}) {
        for (Fan& fan : fans_[source]) {
            for (std::size_t lane = 0; lane < fan.size(); ++lane)
                jobs.emplace_back(&fan, lane, source == of_beam && has_beam_turned_ ? &all : &some);
        }
    }
    std::vector<std::vector<CellId>> news(jobs.size());
    world.in_parallel(jobs.size(), [&](std::size_t job) {
        const auto& [fan, lane, damage] = jobs[job];
        fan->trace(lane, *damage, grid_, contents_, relit_, news[job]);
    });
    for (const std::vector<CellId>& list : news) relit.insert(relit.end(), list.begin(), list.end());
    if (scattering_) scatter(changed, relit, world);
    for (const CellId cell : relit) grid_.mark_tile(cell, relit_.round());
    return std::exchange(has_beam_turned_, false) ? all.cells.size() : changed.size();
}

BySource<float> LightField::first_catch(CellId cell) const {
    BySource<float> caught{};
    for (const std::size_t source : {of_sky, of_beam}) {
        Lanes sums{};
        for (const Fan& fan : fans_[source])
            std::ranges::transform(sums, fan.met_in(cell), sums.begin(), std::plus());
        caught[source] = sum_of(sums);
    }
    return caught;
}

void LightField::scatter(std::vector<Voxel> changed, std::vector<CellId>& relit, const WorldView& world) {
    constexpr std::size_t cells_in_job = 1024;
    Scattering& scattering = scattering_.value();
    scattering.grow(grid_.id_count());
    std::vector<std::uint8_t> is_news(relit.size());
    world.in_parallel((relit.size() + cells_in_job - 1) / cells_in_job, [&](std::size_t job) {
        for (std::size_t i = job * cells_in_job; i < std::min((job + 1) * cells_in_job, relit.size()); ++i)
            is_news[i] = scattering.set_first_catch(relit[i], first_catch(relit[i])) ? 1 : 0;
    });
    for (std::size_t i = 0; i < relit.size(); ++i) {
        if (is_news[i] != 0) changed.push_back(grid_.voxel_of(relit[i]));
    }
    const Damage damage = Damage::of(std::move(changed), grid_);
    std::array<std::vector<CellId>, Scattering::ways> news;
    world.in_parallel(news.size(), [&](std::size_t way) {
        scattering.trace(way, damage, grid_, contents_, relit_, news[way]);
    });
    for (const std::vector<CellId>& list : news) relit.insert(relit.end(), list.begin(), list.end());
}

void LightField::gather(std::span<const PlacedBody> bodies, std::vector<Catch>& catches) const {
    thread_local std::vector<Lanes> storage;
    std::vector<Lanes>& sums = storage;
    catches.assign(bodies.size(), {});
    for (const std::size_t source : {of_sky, of_beam}) {
        if (fans_[source].empty()) continue;
        sums.assign(bodies.size(), {});
        for (const Fan& fan : fans_[source]) fan.gather(bodies, sums);
        for (std::size_t i = 0; i < bodies.size(); ++i) catches[i].all[source] = sum_of(sums[i]);
    }
    for (Catch& one : catches) one.direct = one.all[of_beam];
    if (!scattering_) return;
    sums.assign(bodies.size(), {});
    scattering_->fan.gather(bodies, sums);
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        for (const std::size_t source : {of_sky, of_beam})
            catches[i].all[source] +=
                sum_of(std::span(sums[i]).subspan(source * Scattering::ways, Scattering::ways));
    }
}

View LightField::view_from(const PlacedBody& placed) const {
    View view;
    const float share = placed.share_of_weight();
    for (const std::size_t source : {of_sky, of_beam}) {
        for (const Fan& fan : fans_[source]) {
            Lanes mean{};
            for (const Piece piece : placed.pieces) {
                const Lanes& light = fan.cells[piece.cell()].light;
                for (std::size_t lane = 0; lane < lanes; ++lane) mean[lane] += light[lane] * piece.weight();
            }
            for (std::size_t lane = 0; lane < fan.size(); ++lane)
                add_to_view(view, source, fan.direction(lane), mean[lane] * share);
        }
    }
    return view;
}

std::pair<Voxel, double> LightField::place_of(const Vec3& point) const {
    const Voxel voxel = spacing_.voxel_at(point);
    return {voxel, std::clamp((spacing_.centre_of(voxel).y - point.y) / spacing_.sides().y + 0.5, 0.0, 1.0)};
}

void LightField::look_from(const Vec3& point, std::size_t source, View& view) const {
    const auto [voxel, into] = place_of(point);
    const Vec3 outside = obstacles_.surfaced(point, spacing_.sides().y);
    for (const Fan& fan : fans_[source]) {
        for (std::size_t lane = 0; lane < fan.size(); ++lane) {
            float open = 1;
            if (!obstacles_.are_none())
                obstacles_.open_shares(point, {&outside, 1}, fan.direction(lane), {&open, 1});
            add_to_view(view, source, fan.direction(lane),
                        open * fan.passed_to(lane, voxel, into, grid_, contents_));
        }
    }
}

View LightField::view_from(const Vec3& point) const {
    if (const CellId cell = grid_.find(spacing_.voxel_at(point)); cell != CellId::none) {
        const Piece piece(cell, {});
        return view_from(PlacedBody{Body{}, {&piece, 1}});
    }
    View view;
    for (const std::size_t source : {of_sky, of_beam}) look_from(point, source, view);
    return view;
}

double LightField::sky_at(const Vec3& point) const {
    View view;
    look_from(point, of_sky, view);
    return view.level[of_sky];
}

std::vector<double> LightField::past_obstacles(const Sensor& sensor, std::size_t source) const {
    std::vector<double> lights;
    for (const Fan& fan : fans_[source]) {
        for (std::size_t lane = 0; lane < fan.size(); ++lane)
            lights.push_back(obstacles_.on_sensor(sensor, fan.direction(lane)));
    }
    return lights;
}

BySource<double> LightField::on_sensor(const Sensor& sensor,
                                       const BySource<std::vector<double>>& unshaded) const {
    const auto [voxel, into] = place_of(obstacles_.surfaced(sensor.at, 0));
    const Scattering::Flux scattered =
        scattering_ ? scattering_->flux_at(voxel, into, grid_, contents_) : Scattering::Flux{};
    BySource<double> light{};
    for (const std::size_t source : {of_sky, of_beam}) {
        light[source] =
            std::lerp(scattered.up[source], scattered.down[source], (1 + unit(sensor.facing).y) / 2);
        for (std::size_t i = 0; i < unshaded[source].size(); ++i)
            light[source] += unshaded[source][i] *
                             fans_[source][i / lanes].passed_to(i % lanes, voxel, into, grid_, contents_);
    }
    return light;
}

LightField::Budget LightField::budget() const {
    BySource<std::array<AreaSum, 4>> sums;
    for (const CellId cell : grid_.all()) {
        const BySource<float> first = first_catch(cell);
        const Lanes again = scattering_ ? scattering_->fan.met_in(cell) : Lanes{};
        const Scattering::Flux leaving = scattering_ ? scattering_->leaving(cell) : Scattering::Flux{};
        for (const std::size_t source : {of_sky, of_beam}) {
            auto& [first_sum, again_sum, down, up] = sums[source];
            first_sum.add(first[source]);
            again_sum.add(sum_of(std::span(again).subspan(source * Scattering::ways, Scattering::ways)));
            down.add(leaving.down[source]);
            up.add(leaving.up[source]);
        }
    }
    const auto of_both = [&](std::size_t which) {
        return BySource<double>{sums[of_sky][which].value(), sums[of_beam][which].value()};
    };
    return {of_both(0), of_both(1), {of_both(2), of_both(3)}};
}

}  // namespace meristem::detail::radiation
