#include <meristem/rules/detail/radiation/scattering.h>

#include <cmath>

namespace meristem::detail::radiation {

/// What becomes of light that a cell catches.
struct Fate {
    double back = 0.0;
    double onward = 0.0;
    double hits = 1.0;  ///< It may be caught again before it leaves the cell.
};

namespace {

// At 60 degrees from the vertical, light crosses a level layer as it does on average when it is diffuse.
std::vector<Direction> slanting_directions() {
    std::vector<Direction> directions;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const Vec3 way = way_at(60, 35 + 90 * static_cast<double>(lane % Scattering::ways));
        // This share gives it a strength of 1.
        directions.push_back({way, way.y});
    }
    return directions;
}

// `escape` is the chance that light from a leaf gets out of the cell, on average over its leaves. Light is
// first caught near the side on which it came in, and so gets out there more easily.
Fate fate_in_cell(const LeafOptics& optics, double levelness, double caught, double escape, double lone) {
    const double albedo = optics.reflect + optics.transmit;
    const double backward = (albedo + (optics.reflect - optics.transmit) * levelness) / 2;
    const double escape_back = std::max(escape, 1 - (1 - lone) * caught / 2);
    const double back = backward * escape_back;
    const double onward = (albedo - backward) * std::max(2 * escape - escape_back, 0.0);
    // The rest is caught again, and so on. These are those hits, and by how many more of them are on the way
    // onward than back.
    const double lead = albedo - 2 * backward;
    const double more_hits = (albedo - back - onward) / (1 - albedo * (1 - escape));
    const double surplus = (lead - onward + back) / (1 - lead * (1 - escape));
    return {back + escape * (albedo * more_hits - lead * surplus) / 2,
            onward + escape * (albedo * more_hits + lead * surplus) / 2, 1 + more_hits};
}

}  // namespace

/// One cell of a tube, and the light at its upper side.
struct Scattering::Layer {
    double caught = 0.0;
    Fate fate{};
    BySource<double> source{};  ///< This tube's part of the cell's first catch.
    double mirror = 0.0;        ///< The share of rising light that the cells above send back.
    double echoes = 1.0;  ///< The factor by which bouncing between those and this cell adds to the light.
    Flux flux{};
};

Scattering::Scattering(const LeafOptics& optics, const Spacing& spacing)
    : fan(slanting_directions(), spacing), optics_(optics) {}

// The adding method. On the way down, `flux.down` is what it would be if no light came up.
void Scattering::solve(std::size_t way, const Tube& tube, std::span<const CellId> cells,
                       const CellContents& contents, std::vector<Layer>& layers) const {
    // Between two perfect mirrors, light would never get out.
    constexpr double most_caught = 0.9999;
    const float unit = fan.depth_of_unit(way, tube);
    layers.assign(cells.size() + 1, {});
    // Apart, since nothing here waits for the cell before.
    for (std::size_t i = 0; i < cells.size(); ++i) {
        Layer& layer = layers[i];
        const float depth = unit * static_cast<float>(fan.cells[cells[i]].cover[way]);
        const float lone = contents.grain(cells[i]).lone;
        const double escape = caught_over_depth(depth, lone);
        layer.caught = std::min(depth * escape, most_caught);
        layer.fate = fate_in_cell(optics_, contents.levelness(cells[i]), layer.caught, escape, lone);
        for (const std::size_t from : {of_sky, of_beam})
            layer.source[from] = double{cells_[cells[i]].caught[from]} / ways;
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
        Layer& layer = layers[i];
        const double through = 1 - layer.caught * (1 - layer.fate.onward);
        const double echoes = layer.echoes = 1 / (1 - layer.mirror * layer.caught * layer.fate.back);
        layers[i + 1].mirror = layer.caught * layer.fate.back + through * through * layer.mirror * echoes;
        for (const std::size_t from : {of_sky, of_beam}) {
            const double source = layer.source[from];
            layers[i + 1].flux.down[from] =
                source * layer.fate.onward +
                through * echoes * (layer.flux.down[from] + layer.mirror * source * layer.fate.back);
        }
    }
    for (std::size_t i = cells.size(); i-- > 0;) {
        Layer& layer = layers[i];
        const double back = layer.caught * layer.fate.back;
        for (const std::size_t from : {of_sky, of_beam}) {
            const double rising = layer.source[from] * layer.fate.back +
                                  (1 - layer.caught * (1 - layer.fate.onward)) * layers[i + 1].flux.up[from];
            layer.flux.down[from] = (layer.flux.down[from] + layer.mirror * rising) * layer.echoes;
            layer.flux.up[from] = rising + back * layer.flux.down[from];
        }
    }
}

void Scattering::trace(std::size_t way, const Damage& damage, const CellGrid& grid,
                       const CellContents& contents, RelitCells& relit, std::vector<CellId>& news) {
    std::vector<Layer> layers;
    fan.tubes(way).for_each(damage, grid, [&](const Tube& tube, std::span<const CellId> cells) {
        solve(way, tube, cells, contents, layers);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const Layer& layer = layers[i];
            Fan::Cell& cell = fan.cells[cells[i]];
            for (const std::size_t from : {of_sky, of_beam}) {
                const std::size_t lane = from * ways + way;
                const double arriving = layer.flux.down[from] + layers[i + 1].flux.up[from];
                const double hits =
                    arriving * layer.caught * layer.fate.hits + layer.source[from] * (layer.fate.hits - 1);
                const auto light =
                    static_cast<float>(cell.cover[way] > 0 && hits > 1e-20 ? hits / cell.cover[way] : 0);
                if (std::exchange(cell.light[lane], light) != light) relit.mark(cells[i], news);
                cells_[cells[i]].to_sky[lane] = i == 0 ? static_cast<float>(layer.flux.up[from]) : 0;
                cells_[cells[i]].to_ground[lane] =
                    i + 1 == cells.size() ? static_cast<float>(layers.back().flux.down[from]) : 0;
            }
        }
    });
}

Scattering::Flux Scattering::leaving(CellId cell) const {
    Flux flux;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        flux.down[lane / ways] += cells_[cell].to_ground[lane];
        flux.up[lane / ways] += cells_[cell].to_sky[lane];
    }
    return flux;
}

Scattering::Flux Scattering::flux_at(const Voxel& voxel, double into, const CellGrid& grid,
                                     const CellContents& contents) const {
    std::vector<CellId> storage;
    std::vector<Layer> layers;
    Flux sum;
    for (std::size_t way = 0; way < ways; ++way) {
        const Tubes& tubes = fan.tubes(way);
        const Tube tube = tubes.tube_at(voxel);
        const std::span<const CellId> cells = tubes.cells_of(tube, grid, storage);
        solve(way, tube, cells, contents, layers);
        std::size_t place = 0;
        while (place < cells.size() && tubes.is_met_before(grid.voxel_of(cells[place]), voxel)) ++place;
        const Flux& above = layers[place].flux;
        const Flux& below =
            layers[place < cells.size() && grid.voxel_of(cells[place]) == voxel ? place + 1 : place].flux;
        const double footprint = tubes.run_of(tube) * Spacing::units_in_face;
        for (const std::size_t from : {of_sky, of_beam}) {
            sum.down[from] += std::lerp(above.down[from], below.down[from], into) / footprint;
            sum.up[from] += std::lerp(above.up[from], below.up[from], into) / footprint;
        }
    }
    return sum;
}

}  // namespace meristem::detail::radiation
