#include <meristem/viewer/detail/part_groups.h>
#include <meristem/viewer/detail/shaders.h>

namespace meristem::detail {

PartGroups::PartGroups() {
    for (const auto& node : {node_, depth_node_}) Instances::set_up(*node->getOrCreateStateSet());
}

void PartGroups::clear() {
    for (const auto& [key, group] : groups_) group->removeChildren(0, group->getNumChildren());
}

osg::Group& PartGroups::group_for(Style style, bool has_bark) {
    if (can_curve(style) && style != Style::foot) style = Style::rod;
    osg::ref_ptr<osg::Group>& group = groups_[{style, has_bark}];
    if (group.valid()) return *group;
    group = new osg::Group;
    for (const Pass pass : {Pass::colour, Pass::depth}) {
        const osg::ref_ptr<osg::Group> shaded = new osg::Group;
        shaded->getOrCreateStateSet()->setAttribute(part_program(style, has_bark, pass));
        shaded->addChild(group);
        (pass == Pass::colour ? node_ : depth_node_)->addChild(shaded);
    }
    return *group;
}

bool PartGroups::add(PlantDrawable& figure, const Lens& lens, const ChunkChoice& choice, bool with_leaves) {
    bool has_changed = false;
    for (Instances& batch : figure.geometry().batches()) {
        if (!with_leaves && (batch.style() == Style::blade || batch.style() == Style::card)) continue;
        has_changed = batch.choose_meshes(lens, choice) || has_changed;
        const Dress& dress = figure.dress(batch.material());
        const auto* const bark = std::get_if<BarkLook>(&dress.material);
        group_for(batch.style(), bark != nullptr).addChild(batch.node());
        osg::StateSet& state = *batch.node()->getOrCreateStateSet();
        state.setDataVariance(osg::Object::DYNAMIC);
        set_uniform(state, "plant_foot", osg::Vec4(figure.foot(), figure.flare()));
        if (dress.texels)
            bind(state, bark != nullptr ? Sampler::bark : Sampler::mask, textures_[dress.texels]);
        if (bark == nullptr) continue;
        bind(state, Sampler::old_bark, textures_[dress.old_texels]);
        set_uniform(state, "old_colour", shading::to_osg(bark->old_colour));
        set_uniform(state, "old_reach", osg::Vec2(bark->old_reach.x, bark->old_reach.y));
    }
    return has_changed;
}

}  // namespace meristem::detail
