#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/level_of_detail.h>
#include <meristem/viewer/detail/picture.h>
#include <meristem/viewer/detail/shaders.h>

#include <cmath>

namespace meristem::detail {
namespace {

constexpr std::size_t most_pieces_framed_exactly = 200'000;
constexpr std::size_t bystander_figures = 2;

osg::ref_ptr<osg::Group> with_program(osg::Node* pieces, const osg::ref_ptr<osg::Program>& program) {
    osg::ref_ptr<osg::Group> group = new osg::Group;
    group->getOrCreateStateSet()->setAttribute(program);
    group->addChild(pieces);
    return group;
}

// An update is a second copy of its plants' pieces, so a large world is taken some plants at a time.
template <class Item, class SizeOf, class Take>
void in_portions(std::span<const Item> items, SizeOf size_of, Take take) {
    constexpr std::size_t limbs_in_portion = 500'000;
    do {
        std::size_t count = 0;
        for (std::size_t limbs = 0; count < items.size() && limbs < limbs_in_portion; ++count)
            limbs += std::invoke(size_of, items[count]);
        take(items.first(count));
        items = items.subspan(count);
    } while (!items.empty());
}

osg::ref_ptr<osg::Geometry> make_backdrop() {
    const osg::ref_ptr<osg::Vec2Array> corners = new osg::Vec2Array;
    corners->asVector() = {{-1, -1}, {3, -1}, {-1, 3}};
    osg::ref_ptr<osg::Geometry> geometry = new osg::Geometry;
    geometry->setUseDisplayList(false);
    geometry->setVertexArray(corners);
    geometry->addPrimitiveSet(new osg::DrawArrays(GL_TRIANGLES, 0, 3));
    geometry->setCullingActive(false);
    // Without depth, so that roots show through level ground.
    osg::StateSet* state = geometry->getOrCreateStateSet();
    state->setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    state->setRenderBinDetails(-2, "RenderBin");
    state->setAttribute(backdrop_program(true));
    return geometry;
}

}  // namespace

Picture::Picture(std::string colour_by, Scenery scenery)
    : scenery_(scenery), backdrop_(make_backdrop()), colour_by_(std::move(colour_by)) {
    osg::StateSet* state = node_->getOrCreateStateSet();
    state->setDataVariance(osg::Object::DYNAMIC);
    for (const auto& uniform : {stamp_uniform_, progress_, range_uniform_, eye_, pixel_size_, scenery_scale_})
        state->addUniform(uniform);
    const osg::ref_ptr<osg::Uniform> scale =
        new osg::Uniform(osg::Uniform::FLOAT_VEC3, "colour_scale", colour_scale.size());
    for (unsigned stop = 0; stop < colour_scale.size(); ++stop) {
        const auto& [red, green, blue] = colour_scale[stop];
        scale->setElement(stop, osg::Vec3f(osg::Vec3d(red, green, blue)));
    }
    state->addUniform(scale);
    state->setMode(GL_DEPTH_TEST, osg::StateAttribute::ON);
    shadows_->getOrCreateStateSet()->setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    shadows_->getOrCreateStateSet()->setRenderBinDetails(-1, "RenderBin");
    node_->addChild(impostors_.node());
    if (scenery == Scenery::all) {
        for (osg::Node* child : std::initializer_list<osg::Node*>{backdrop_, shadows_, landscape_.node()})
            node_->addChild(child);
    }
    for (const Form form : all_forms) {
        osg::Group* pieces = by_form_[index_of(form)] = new osg::Group;
        Instances::set_up(*pieces->getOrCreateStateSet());
        node_->addChild(with_program(pieces, part_program(form)));
        shadows_->addChild(with_program(pieces, shadow_program(form)));
    }
}

std::vector<const Figure*> Picture::figures() const {
    std::vector<const Figure*> all{&props_, &insects_};
    for (const Figure& plant : plants_) all.push_back(&plant);
    return all;
}

std::size_t Picture::apply(const PictureUpdate& update) {
    constexpr float largest_exact_float = 0x1p24F;
    stamp_ = std::fmod(stamp_, largest_exact_float - 1) + 1;
    stamp_uniform_->set(stamp_);
    std::size_t transforms = 0;
    for (const auto& [plant, changes] : update.plants) {
        if (plant >= plants_.next_id()) plants_.resize(index_of(plant) + 1);
        transforms += plants_[plant].apply(changes, stamp_);
    }
    apply_bystanders(update);
    value_offset_ = update.value_offset;
    take_stock();
    return transforms;
}

void Picture::apply_bystanders(const PictureUpdate& update) {
    FigureUpdate insects = update.insects;
    std::map<InsectId, Slot> gone = std::exchange(insect_slots_, {});
    for (std::size_t i = 0; i < insects.looks.size(); ++i) {
        Slot& slot = insect_slots_[update.insect_ids[i]];
        if (const auto known = gone.extract(update.insect_ids[i])) {
            slot = known.mapped();
        } else if (free_insect_slots_.empty()) {
            slot = static_cast<Slot>(insect_slots_.size() + gone.size());
        } else {
            slot = free_insect_slots_.back();
            free_insect_slots_.pop_back();
        }
        insects.looks[i].slot = slot;
    }
    for (const auto& [insect, slot] : gone) insects.removed.push_back(free_insect_slots_.emplace_back(slot));
    insects_.apply(insects, stamp_);

    if (terrain_.is_level() && !update.terrain.is_level())
        backdrop_->getStateSet()->setAttribute(backdrop_program(false));
    terrain_ = update.terrain;
    if (std::exchange(prop_count_, update.props.size()) == update.props.size()) return;
    FigureUpdate props;
    for (const Part& part : update.props) props.pieces.emplace_back(part);
    std::erase_if(props.pieces, [](const Piece& piece) { return !piece.is_shown(); });
    props.looks.push_back(
        {.serial = Serial{1}, .piece_count = static_cast<std::uint32_t>(props.pieces.size())});
    props_.apply(props, stamp_);
}

void Picture::take_stock() {
    piece_count_ = 0;
    for (const Figure* figure : figures()) piece_count_ += figure->piece_count();
    if (piece_count_ <= most_pieces_framed_exactly) {
        for (Figure& plant : plants_) plant.fit_bounds();
        insects_.fit_bounds();
    }
    bounds_.init();
    values_.reset();
    for (const Figure* figure : figures()) {
        bounds_.expandBy(figure->bounds());
        if (const auto range = colour_by_.empty() ? std::nullopt : figure->value_range())
            values_ = widened(values_, *range);
    }
    range_uniform_->set(values_.value_or(osg::Vec2()));
}

std::optional<std::pair<double, double>> Picture::value_range() const {
    if (!values_) return std::nullopt;
    return std::pair(values_->x() + value_offset_, values_->y() + value_offset_);
}

void Picture::add_all(const World& world) {
    const std::vector<const Plant*> plants = world.plants();
    in_portions(std::span(plants), &Plant::size,
                [&](auto some) { apply(describe_plants(world, some, colour_by_)); });
}

std::size_t Picture::follow(const World& world) {
    std::size_t transforms = 0;
    const auto size_of = [](const PlantChanges& changes) { return changes.plant().size(); };
    in_portions(std::span(world.changes()), size_of,
                [&](auto some) { transforms += apply(describe_changes(world, some, colour_by_)); });
    return transforms;
}

void Picture::attach(Figure& figure, std::optional<Detail> detail) {
    figure.set_detail(detail);
    for (const Form form : all_forms) {
        const Instances* instances = figure.instances(form);
        if (instances != nullptr && instances->node()->getNumChildren() > 0)
            by_form_[index_of(form)]->addChild(instances->node());
    }
}

PlantsDrawn Picture::prepare(const Lens& lens, bool full_detail) {
    const std::vector<const Figure*> all = figures();
    const bool is_crowded = piece_count_ > most_pieces_uncrowded;
    const auto treatments =
        is_crowded ? choose_treatments(std::span(all).subspan(bystander_figures), lens, full_detail)
                   : std::vector<Treatment>(plants_.size(), {Detail::fine});
    for (const auto& group : by_form_) group->removeChildren(0, group->getNumChildren());
    for (Figure* figure : {&props_, &insects_})
        attach(*figure, figure->piece_count() > most_pieces_uncrowded ? Detail::medium : Detail::fine);

    PlantsDrawn drawn;
    std::vector<Impostors::Subject> far;
    plants_.for_each_id([&](PlantId plant) {
        const Treatment& treatment = treatments[index_of(plant)];
        attach(plants_[plant], treatment.detail);
        if (treatment.is_impostor) far.emplace_back(plant, &plants_[plant]);
        if (plants_[plant].piece_count() > 0 && !treatment.is_impostor)
            ++(treatment.detail ? drawn.as_geometry : drawn.culled);
    });
    drawn.as_impostors = far.size();
    drawn.impostors_painted = impostors_.show(far, lens, values_.value_or(osg::Vec2()));

    eye_->set(osg::Vec3(lens.viewpoint.eye()));
    pixel_size_->set(static_cast<float>(lens.pixel_size()));
    if (scenery_ == Scenery::none) return drawn;

    scenery_scale_->set(
        static_cast<float>(std::max<double>(lens.viewpoint.distance / 2, or_unit_box(bounds_).radius())));
    // Flattened pieces are crisp and grow smoothly, but double the triangles and need level ground.
    const bool flattens_pieces = !is_crowded && terrain_.is_level();
    shadows_->setNodeMask(flattens_pieces ? ~0U : 0U);
    if (flattens_pieces) {
        shade_.hide();
    } else {
        shade_.show(all);
    }
    landscape_.show(terrain_, or_unit_box(bounds_));
    return drawn;
}

Viewpoint Picture::framing(const osg::Vec3d& direction, double aspect) const {
    Framer framer(direction, aspect);
    const osg::BoundingBox box = or_unit_box(bounds_);
    const auto include_corners = [&](const osg::BoundingBox& of) {
        for (unsigned corner = 0; corner < 8 && of.valid(); ++corner) framer.include({of.corner(corner), 0});
    };
    if (box != bounds_) {
        include_corners(box);
        return framer.viewpoint(box.center());
    }
    for (const Figure* figure : figures()) {
        if (piece_count_ > most_pieces_framed_exactly) {
            include_corners(figure->bounds());
            continue;
        }
        for (const Piece& piece : figure->pieces()) {
            if (!piece.is_shown()) continue;
            for (const osg::BoundingSphere& end : piece.ends()) framer.include(end);
        }
    }
    return framer.viewpoint(box.center());
}

}  // namespace meristem::detail
