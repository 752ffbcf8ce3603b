#include <meristem/framework/detail/formats/surface_mesh.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/maths.h>
#include <meristem/framework/version.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <tiny_gltf.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace meristem {
namespace detail {
namespace {

tinygltf::Value plain_value(const nlohmann::json& value) {
    if (value.is_number_float()) return tinygltf::Value(value.get<double>());
    // Its integers have 32 bits, and a seed has 64.
    if (value.is_number() && value.get<double>() <= std::numeric_limits<int>::max())
        return tinygltf::Value(value.get<int>());
    if (!value.is_object())
        return tinygltf::Value(value.is_string() ? value.get<std::string>() : value.dump());
    tinygltf::Value::Object object;
    for (const auto& entry : value.items()) {
        if (!entry.value().empty()) object[entry.key()] = plain_value(entry.value());
    }
    return tinygltf::Value(object);
}

template <class T>
int append_to(std::vector<T>& list, T item) {
    list.push_back(std::move(item));
    return static_cast<int>(list.size()) - 1;
}

class GltfFile {
public:
    explicit GltfFile(const Provenance& provenance) {
        model_.asset.generator = "Meristem " MERISTEM_VERSION;
        model_.asset.extras = plain_value(nlohmann::json::parse(provenance.json()));
        model_.nodes.emplace_back().name =
            provenance.title.empty() ? "World"
                                     : nlohmann::json::parse(provenance.json())["title"].get<std::string>();
        model_.scenes.emplace_back().nodes = {0};
        model_.defaultScene = 0;
    }

    /// Returns its node, or nothing if it is empty.
    std::optional<int> add(const SurfaceMesh& surfaces, const std::string& name) {
        if (surfaces.empty()) return std::nullopt;
        tinygltf::Mesh mesh;
        for (const auto& [material, triangles] : surfaces)
            mesh.primitives.push_back(primitive_of(material, triangles));
        tinygltf::Node node;
        node.name = mesh.name = name;
        node.mesh = append_to(model_.meshes, mesh);
        const int number = append_to(model_.nodes, node);
        model_.nodes.front().children.push_back(number);
        return number;
    }

    /// glTF cannot animate visibility, so a node is hidden by a scale of 0.
    void show_only_between(int node, float from, float to, float end) {
        if (model_.animations.empty()) model_.animations.emplace_back().name = "Growth";
        std::map<float, float> scale_from{{0.0F, 0.0F}, {std::min(to, end), to > end ? 1.0F : 0.0F}};
        scale_from[from] = 1;
        if (to <= end) model_.nodes[static_cast<std::size_t>(node)].scale = {0, 0, 0};
        std::vector<float> times;
        std::vector<std::array<float, 3>> scales;
        for (const auto& [time, scale] : scale_from) {
            times.push_back(time);
            scales.push_back({scale, scale, scale});
        }
        tinygltf::AnimationSampler sampler;
        sampler.interpolation = "STEP";
        sampler.input = add_accessor(times, TINYGLTF_TYPE_SCALAR, TINYGLTF_COMPONENT_TYPE_FLOAT, 0);
        model_.accessors.back().minValues = {times.front()};
        model_.accessors.back().maxValues = {times.back()};
        sampler.output = add_accessor(scales, TINYGLTF_TYPE_VEC3, TINYGLTF_COMPONENT_TYPE_FLOAT, 0);
        tinygltf::AnimationChannel channel;
        channel.sampler = append_to(model_.animations.front().samplers, sampler);
        channel.target_node = node;
        channel.target_path = "scale";
        model_.animations.front().channels.push_back(channel);
    }

    void write(std::ostream& out) {
        if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&model_, out, false, true))
            out.setstate(std::ios::failbit);
    }

private:
    int add_view(std::span<const std::byte> bytes, int target) {
        constexpr std::size_t largest = 4'000'000'000;
        if (model_.buffers.empty()) model_.buffers.emplace_back();
        std::vector<unsigned char>& data = model_.buffers.front().data;
        if (data.size() + bytes.size() > largest)
            throw InvalidInput("a .glb holds at most 4 GB; give it a budget of triangles");
        tinygltf::BufferView view;
        view.buffer = 0;
        view.byteOffset = data.size();
        view.byteLength = bytes.size();
        view.target = target;
        data.resize((data.size() + bytes.size() + 3) / 4 * 4);
        std::memcpy(&data[view.byteOffset], bytes.data(), bytes.size());
        return append_to(model_.bufferViews, view);
    }

    template <class T>
    int add_accessor(const std::vector<T>& items, int type, int component, int target) {
        tinygltf::Accessor accessor;
        accessor.bufferView = add_view(std::as_bytes(std::span(items)), target);
        accessor.count = items.size();
        accessor.type = type;
        accessor.componentType = component;
        return append_to(model_.accessors, accessor);
    }

    template <class Read>
    int add_attribute(const Triangles& triangles, Read read, int type,
                      int component = TINYGLTF_COMPONENT_TYPE_FLOAT) {
        std::vector<std::remove_cvref_t<std::invoke_result_t<Read, const MeshVertex&>>> values(
            triangles.vertices.size());
        std::ranges::transform(triangles.vertices, values.begin(), read);
        return add_accessor(values, type, component, TINYGLTF_TARGET_ARRAY_BUFFER);
    }

    tinygltf::Primitive primitive_of(const Material& material, const Triangles& triangles) {
        tinygltf::Primitive primitive;
        primitive.mode = TINYGLTF_MODE_TRIANGLES;
        primitive.material = material_of(material);
        primitive.attributes["POSITION"] =
            add_attribute(triangles, &MeshVertex::position, TINYGLTF_TYPE_VEC3);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const auto [low, high] = std::ranges::minmax(
                triangles.vertices, {}, [axis](const MeshVertex& vertex) { return vertex.position[axis]; });
            model_.accessors.back().minValues.push_back(low.position[axis]);
            model_.accessors.back().maxValues.push_back(high.position[axis]);
        }
        primitive.attributes["NORMAL"] = add_attribute(triangles, &MeshVertex::normal, TINYGLTF_TYPE_VEC3);
        primitive.attributes["TEXCOORD_0"] =
            add_attribute(triangles, &MeshVertex::texture, TINYGLTF_TYPE_VEC2);
        std::array<std::uint16_t, 256> linear{};
        for (std::size_t level = 0; level < linear.size(); ++level)
            linear[level] =
                static_cast<std::uint16_t>(65535 * maths::pow(static_cast<double>(level) / 255, 2.2));
        const auto colour_of = [&](const MeshVertex& vertex) {
            return std::array{linear[vertex.colour[0]], linear[vertex.colour[1]], linear[vertex.colour[2]],
                              linear.back()};
        };
        primitive.attributes["COLOR_0"] =
            add_attribute(triangles, colour_of, TINYGLTF_TYPE_VEC4, TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT);
        model_.accessors.back().normalized = true;
        primitive.indices =
            add_accessor(triangles.corners, TINYGLTF_TYPE_SCALAR, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT,
                         TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER);
        return primitive;
    }

    int material_of(const Material& material) {
        if (const auto known = materials_.find(material); known != materials_.end()) return known->second;
        tinygltf::Material result;
        result.name = material.name();
        result.doubleSided = material.is_sheet();
        result.pbrMetallicRoughness.metallicFactor = 0;
        result.pbrMetallicRoughness.roughnessFactor = material.is_sheet() ? 0.7 : 0.9;
        if (material.has_gaps()) result.alphaMode = "MASK";
        if (material.has_texture()) {
            const std::string png = material.texture();
            tinygltf::Image image;
            image.name = material.name();
            image.mimeType = "image/png";
            image.bufferView = add_view(std::as_bytes(std::span(png)), 0);
            tinygltf::Texture texture;
            texture.source = append_to(model_.images, image);
            result.pbrMetallicRoughness.baseColorTexture.index = append_to(model_.textures, texture);
        }
        return materials_[material] = append_to(model_.materials, result);
    }

    tinygltf::Model model_;
    std::map<Material, int> materials_;
};

}  // namespace
}  // namespace detail

void write_glb(const World& world, const Provenance& provenance, std::ostream& out,
               const MeshSettings& settings) {
    detail::GltfFile file(provenance);
    file.add(detail::mesh_of(world, settings), "Plants");
    file.write(out);
}

struct GrowthAnimation::Frames {
    MeshSettings settings;
    /// Each with its time; a frame like the last is left out.
    std::vector<std::pair<double, detail::SurfaceMesh>> meshes{};
    double last_time = 0.0;
};

GrowthAnimation::GrowthAnimation(const MeshSettings& settings)
    : frames_(
          std::make_unique<Frames>(Frames{{settings.triangles.value_or(usual_triangles), settings.warn}})) {}

GrowthAnimation::~GrowthAnimation() = default;

void GrowthAnimation::add_frame(const World& world) {
    auto& meshes = frames_->meshes;
    if (!meshes.empty() && world.time() <= frames_->last_time) return;
    frames_->last_time = world.time();
    detail::SurfaceMesh mesh = detail::mesh_of(world, frames_->settings);
    const auto is_same = [](const auto& a, const auto& b) {
        return a.first.name() == b.first.name() && a.second == b.second;
    };
    if (meshes.empty() || !std::ranges::equal(mesh, meshes.back().second, is_same))
        meshes.emplace_back(world.time(), std::move(mesh));
}

void GrowthAnimation::write_glb(const Provenance& provenance, std::ostream& out, double seconds) const {
    if (!(seconds > 0 && std::isfinite(seconds)))
        throw InvalidInput("an animation must last a positive time");
    const auto& meshes = frames_->meshes;
    // The last frame stays for the last eighth, so that it is seen before a loop.
    const auto start_of = [&](std::size_t frame) {
        if (frame == meshes.size()) return HUGE_VALF;
        return frame == 0 ? 0.0F
                          : static_cast<float>(0.875 * seconds * (meshes[frame].first - meshes[0].first) /
                                               (frames_->last_time - meshes[0].first));
    };
    detail::GltfFile file(provenance);
    for (std::size_t frame = 0; frame < meshes.size(); ++frame) {
        const std::optional<int> node =
            file.add(meshes[frame].second, fmt::format("Time {:g}", meshes[frame].first));
        if (node)
            file.show_only_between(*node, start_of(frame), start_of(frame + 1), static_cast<float>(seconds));
    }
    file.write(out);
}

}  // namespace meristem
