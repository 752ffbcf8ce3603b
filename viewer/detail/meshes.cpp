#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/viewer/detail/meshes.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace meristem::detail {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

template <class VertexAt>
Mesh grid(int rows, int columns, bool closed, VertexAt vertex_at) {
    Mesh mesh{new osg::Vec4Array, {}};
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            mesh.vertices->push_back(vertex_at(row, column));
            if (row == 0 || (column == 0 && !closed)) continue;
            const int here = row * columns + column;
            const int beside = row * columns + (column + columns - 1) % columns;
            for (const int corner :
                 {beside - columns, here, here - columns, beside - columns, beside, here}) {
                mesh.triangles.push_back(static_cast<unsigned short>(corner));
            }
        }
    }
    return mesh;
}

struct TubeMesh {
    int sides = 0;
    int stretches = 0;
    bool has_ends = false;
};

TubeMesh tube_mesh(Style style, Detail detail) {
    if (detail == Detail::smooth) return {24, style == Style::rod ? 1 : 6, true};
    const auto pick = [&](TubeMesh fine, TubeMesh medium, TubeMesh coarse) {
        return detail == Detail::fine ? fine : (detail == Detail::medium ? medium : coarse);
    };
    switch (style) {
        case Style::twig: return pick({6, 4, true}, {3, 3}, {3, 2});
        case Style::branch: return pick({9, 4, true}, {5, 3}, {3, 2});
        case Style::bough: return pick({20, 5, true}, {8, 3, true}, {4, 1});
        case Style::foot: return pick({60, 12, true}, {24, 8, true}, {10, 4});
        default: return pick({10, 1, true}, {5, 1, true}, {3, 1});
    }
}

// See tube.vert. The first side comes again as the last, since bark's coordinates go on rising.
Mesh tube(const TubeMesh& mesh) {
    const int closing = mesh.has_ends ? 1 : 0;
    return grid(mesh.stretches + 1 + 3 * closing, mesh.sides + 1, false, [&](int row, int side) {
        const int ring = std::clamp(row - closing, 0, mesh.stretches);
        return osg::Vec4(2 * pi * static_cast<float>(side) / static_cast<float>(mesh.sides),
                         static_cast<float>(ring) / static_cast<float>(mesh.stretches),
                         static_cast<float>(row - closing - ring), 0);
    });
}

// A vertex is its x and z over the radius, 0 or 1 for its end, and -1 or 1 if it is in the face of that end.
Mesh cylinder(Detail detail) {
    const int sides = detail <= Detail::fine ? 72 : 16;
    const std::array<osg::Vec3, 6> rings{
        {{0, 0, -1}, {1, 0, -1}, {1, 0, 0}, {1, 1, 0}, {1, 1, 1}, {0, 1, 1}}};
    return grid(static_cast<int>(rings.size()), sides, true, [&](int row, int side) {
        const osg::Vec3& ring = rings[static_cast<std::size_t>(row)];
        const float around = 2 * pi * static_cast<float>(side) / static_cast<float>(sides);
        return osg::Vec4(ring.x() * std::cos(around), ring.x() * std::sin(around), ring.y(), ring.z());
    });
}

// A vertex is the way out from the axis, and its latitude.
Mesh ovoid(Detail detail) {
    const int bands = std::array{32, 14, 7, 4}[index_of(detail)];
    const int sides = std::array{64, 20, 10, 6}[index_of(detail)];
    return grid(bands + 1, sides, true, [&](int row, int side) {
        const float around = 2 * pi * static_cast<float>(side) / static_cast<float>(sides);
        return osg::Vec4(std::cos(around), std::sin(around),
                         pi * (static_cast<float>(row) / static_cast<float>(bands) - 0.5F), 0);
    });
}

// A vertex is its place across, from -1 to 1, and along; and 1 if there are none between the edges.
Mesh card(Detail detail) {
    const int rows = std::array{5, 4, 3, 2}[index_of(detail)];
    const int columns = detail <= Detail::fine ? 3 : 2;
    return grid(rows, columns, false, [&](int row, int column) {
        return osg::Vec4(2 * static_cast<float>(column) / static_cast<float>(columns - 1) - 1,
                         static_cast<float>(row) / static_cast<float>(rows - 1), columns == 2 ? 1 : 0, 0);
    });
}

// A vertex is the patch's two parameters: across, from -1 to 1, and along.
Mesh patch(Detail detail) {
    const int rows = detail <= Detail::fine ? 9 : (detail == Detail::medium ? 4 : 3);
    const int columns = detail <= Detail::fine ? 5 : 2;
    return grid(rows, columns, false, [&](int row, int column) {
        return osg::Vec4(2 * static_cast<float>(column) / static_cast<float>(columns - 1) - 1,
                         static_cast<float>(row) / static_cast<float>(rows - 1), 0, 0);
    });
}

// A vertex says whether it is the corner beside the heading, and whether the one at its end.
Mesh triangle() {
    Mesh mesh{new osg::Vec4Array, {0, 1, 2}};
    mesh.vertices->asVector() = {{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}};
    return mesh;
}

// A vertex is a corner, and which axis its face looks along.
Mesh box() {
    Mesh mesh{new osg::Vec4Array, {}};
    for (int face = 0; face < 6; ++face) {
        for (const int corner : {0, 1, 2, 2, 1, 3}) {
            osg::Vec4 vertex(0, 0, 0, static_cast<float>(face % 3));
            vertex[static_cast<unsigned>(face % 3)] = face < 3 ? -1 : 1;
            vertex[static_cast<unsigned>((face + 1) % 3)] = corner % 2 == 0 ? -1 : 1;
            vertex[static_cast<unsigned>((face + 2) % 3)] = corner < 2 ? -1 : 1;
            mesh.triangles.push_back(static_cast<unsigned short>(mesh.vertices->size()));
            mesh.vertices->push_back(vertex);
        }
    }
    return mesh;
}

}  // namespace

Mesh make_mesh(Style style, Detail detail) {
    switch (style) {
        case Style::blade:
        case Style::petal: return patch(detail);
        case Style::ovoid: return ovoid(detail);
        case Style::box: return box();
        case Style::facet: return triangle();
        case Style::cylinder: return cylinder(detail);
        case Style::card: return card(detail);
        default: return tube(tube_mesh(style, detail));
    }
}

Detail detail_for(Style style, double pixels) {
    const auto pick = [&](double fine, double medium) {
        return pixels >= fine ? Detail::fine : (pixels >= medium ? Detail::medium : Detail::coarse);
    };
    switch (style) {
        case Style::twig:
        case Style::branch: return pick(2.5, 0.9);
        case Style::bough: return pick(7, 1);
        case Style::foot: return pick(14, 2);
        case Style::card: return pick(30, 14);
        case Style::blade:
        case Style::petal: return pick(7, 1);
        case Style::ovoid: return pick(8, 2);
        default: return pick(3, 0.7);
    }
}

}  // namespace meristem::detail
