#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/picture.h>
#include <meristem/viewer/detail/shaders.h>

#include <cmath>

namespace meristem::detail {
namespace {

// With software OpenGL the triangles are the cost, so crowded pictures use fewer.
constexpr std::size_t most_fine_parts = 12'000;
constexpr std::size_t most_medium_parts = 120'000;
constexpr Colour without_value{0.72, 0.72, 0.70};
constexpr std::size_t most_parts_framed_exactly = 40'000;

osg::ref_ptr<osg::Group> with_program(osg::Node* parts, const osg::ref_ptr<osg::Program>& program) {
    osg::ref_ptr<osg::Group> group = new osg::Group;
    group->getOrCreateStateSet()->setAttribute(program);
    group->addChild(parts);
    return group;
}

}  // namespace

Picture::Picture(std::string colour_by) : colour_by_(std::move(colour_by)) {
    osg::StateSet* state = node_->getOrCreateStateSet();
    state->addUniform(stamp_uniform_);
    state->addUniform(progress_);
    state->addUniform(range_uniform_);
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
    node_->addChild(shadows_);
    for (const Form form : {Form::tube, Form::blade, Form::ovoid, Form::petal, Form::box}) {
        node_->addChild(with_program(instances(form).node(), part_program(form)));
        shadows_->addChild(with_program(instances(form).node(), shadow_program(form)));
    }
}

Picture::Shown& Picture::shown(LimbId limb) {
    if (limb.plant >= limbs_.next_id()) limbs_.resize(index_of(limb.plant) + 1);
    IdVector<Slot, Shown>& plant = limbs_[limb.plant];
    if (limb.slot >= plant.next_id()) plant.resize(index_of(limb.slot) + 1);
    return plant[limb.slot];
}

void Picture::hide_parts(Shown& limb, std::size_t first) {
    for (; limb.parts.size() > first; limb.parts.pop_back()) {
        instances_[index_of(limb.parts.back().form)].remove(limb.parts.back().id);
    }
}

std::size_t Picture::apply(const PictureUpdate& update) {
    constexpr float largest_exact_float = 0x1p24F;
    stamp_ = std::fmod(stamp_, largest_exact_float - 1) + 1;
    stamp_uniform_->set(stamp_);
    for (const LimbId id : update.removed) {
        hide_parts(shown(id), 0);
        set_value(shown(id), std::nullopt);
    }

    // A newborn limb grows out of the place where its parent's tip was, so find those before any moves.
    for (const LimbLook& look : update.limbs) {
        if (shown(look.id).serial == look.id.serial) continue;
        const bool parent_shown = look.parent != LimbId{} && shown(look.parent).serial == look.parent.serial;
        const Vec3 start = parent_shown ? shown(look.parent).tip : look.base;
        shown(look.id) = {{}, start, look.id.serial};
    }
    std::size_t transforms = 0;
    for (const LimbLook& look : update.limbs) {
        write(look, update);
        if (!look.colour_only) ++transforms;
    }

    write_insects(update);
    if (update.props.size() != props_.parts.size()) write(props_, update.props, false, std::nullopt);
    value_offset_ = update.value_offset;
    if (!values_.empty()) range_uniform_->set(osg::Vec2(*values_.begin(), *values_.rbegin()));
    writes_since_fit_ += transforms + update.removed.size();
    if (writes_since_fit_ > 4 * part_count()) fit_bounds();
    choose_detail();
    return transforms;
}

void Picture::write(const LimbLook& look, const PictureUpdate& update) {
    Shown& limb = shown(look.id);
    std::optional<Colour> tint;
    // The shader maps values to colours, so a change of range rewrites nothing.
    if (!colour_by_.empty()) tint = look.value ? Colour{*look.value, -1, 0} : without_value;
    write(limb, std::span(update.parts).subspan(look.first_part, look.part_count), look.colour_only, tint);
    limb.tip = look.tip;
    set_value(limb, look.value);
}

void Picture::write(Shown& shown, std::span<const Part> parts, bool colour_only,
                    const std::optional<Colour>& tint) {
    for (std::size_t i = 0; i < parts.size(); ++i) {
        Part part = parts[i];
        part.colour = tint.value_or(part.colour);
        Instances& instances = instances_[index_of(part.form)];
        if (i < shown.parts.size() && shown.parts[i].form != part.form) hide_parts(shown, i);
        if (i == shown.parts.size()) {
            shown.parts.push_back({part.form, instances.add(part, shown.tip, stamp_)});
        } else if (colour_only) {
            instances.recolour(shown.parts[i].id, part.colour, stamp_);
        } else {
            instances.move(shown.parts[i].id, part, stamp_);
        }
        instances.for_each_end(shown.parts[i].id,
                               [this](const osg::BoundingSphere& end) { bounds_.expandBy(end); });
    }
    hide_parts(shown, parts.size());
}

void Picture::write_insects(const PictureUpdate& update) {
    std::map<InsectId, Shown> gone = std::exchange(insects_, {});
    for (const InsectLook& look : update.insects) {
        auto known = gone.extract(look.id);
        Shown& insect = known ? insects_.insert(std::move(known)).position->second
                              : (insects_[look.id] = {{}, look.place});
        write(insect, std::span(update.parts).subspan(look.first_part, look.part_count), false, std::nullopt);
    }
    for (auto& [id, insect] : gone) hide_parts(insect, 0);
}

void Picture::set_value(Shown& limb, std::optional<double> value) {
    constexpr double largest = 1e37;
    if (limb.value) values_.erase(values_.find(*limb.value));
    limb.value.reset();
    if (value) limb.value = *values_.insert(static_cast<float>(std::clamp(*value, -largest, largest)));
}

std::optional<std::pair<double, double>> Picture::value_range() const {
    if (values_.empty()) return std::nullopt;
    return std::pair(*values_.begin() + value_offset_, *values_.rbegin() + value_offset_);
}

void Picture::add_all(const World& world) {
    for (const Plant* plant : world.plants()) apply(describe_plant(world, *plant, colour_by_));
    apply(describe_bystanders(world, colour_by_));
}

std::size_t Picture::part_count() const {
    std::size_t count = 0;
    for (const Instances& instances : instances_) count += instances.size();
    return count;
}

void Picture::choose_detail() {
    const std::size_t parts = part_count();
    const Detail detail = parts <= most_fine_parts
                              ? Detail::fine
                              : (parts <= most_medium_parts ? Detail::medium : Detail::coarse);
    for (Instances& instances : instances_) instances.set_detail(detail);
    shadows_->setNodeMask(detail == Detail::coarse ? 0U : ~0U);
}

void Picture::fit_bounds() {
    bounds_.init();
    for (const Instances& instances : instances_) {
        instances.for_each_end([this](const osg::BoundingSphere& end) { bounds_.expandBy(end); });
    }
    writes_since_fit_ = 0;
}

Viewpoint Picture::framing(const osg::Vec3d& direction, double aspect) const {
    Framer framer(direction, aspect);
    const osg::BoundingBox box = or_unit_box(bounds_);
    if (box == bounds_ && part_count() > 0 && part_count() <= most_parts_framed_exactly) {
        for (const Instances& instances : instances_) {
            instances.for_each_end([&](const osg::BoundingSphere& end) { framer.include(end); });
        }
    } else {
        for (unsigned corner = 0; corner < 8; ++corner) framer.include({box.corner(corner), 0});
    }
    return framer.viewpoint(box.center());
}

}  // namespace meristem::detail
