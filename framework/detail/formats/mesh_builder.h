#pragma once

#include <meristem/framework/detail/formats/solids.h>
#include <meristem/framework/detail/formats/surface_mesh.h>

namespace meristem::detail {

/// Turns solids into as few triangles as stay within about a tolerance of their true surfaces.
class MeshBuilder {
public:
    /// Without a mesh, it only counts.
    explicit MeshBuilder(SurfaceMesh* mesh) : mesh_(mesh) {}

    void add(const Axis& axis, double tolerance);
    /// Any form but a tube or a facet.
    void add(const Part& part, double tolerance);
    /// With a `grid`, its corners move to that, and it is left out if two of them meet there.
    void add(const ExtrudedTriangle& triangle, double grid);

    [[nodiscard]] std::size_t triangle_count() const { return triangle_count_; }

private:
    struct Grid {
        Material material;
        std::size_t rows = 0;
        std::size_t columns = 0;
        bool starts_in_point = false;
        bool ends_in_point = false;
    };

    template <class VertexAt>
    void add_grid(const Grid& grid, VertexAt vertex_at);
    void add_patch(const Part& part, double tolerance);
    void add_ovoid(const Part& part, double tolerance);
    void add_cylinder(const Part& part, double tolerance);
    void add_box(const Part& part);

    SurfaceMesh* mesh_;
    std::size_t triangle_count_ = 0;
};

}  // namespace meristem::detail
