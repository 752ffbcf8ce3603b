#include <meristem/limbs/apex.h>
#include <meristem/limbs/bud.h>
#include <meristem/limbs/cell.h>
#include <meristem/limbs/flower.h>
#include <meristem/limbs/fruit.h>
#include <meristem/limbs/leaf.h>
#include <meristem/limbs/root.h>
#include <meristem/limbs/stem.h>
#include <meristem/limbs/tree_shoot.h>
#include <meristem/limbs/woody_stem.h>
#include <meristem/rules/basic.h>
#include <meristem/rules/bend.h>
#include <meristem/rules/builtins.h>
#include <meristem/rules/carbon.h>
#include <meristem/rules/continuous/register.h>
#include <meristem/rules/dieback.h>
#include <meristem/rules/diffusion.h>
#include <meristem/rules/hormone_front.h>
#include <meristem/rules/if_then/register.h>
#include <meristem/rules/light.h>
#include <meristem/rules/productions/from_scene.h>
#include <meristem/rules/pruning.h>
#include <meristem/rules/radiation.h>
#include <meristem/rules/resources.h>
#include <meristem/rules/room.h>
#include <meristem/rules/seeding.h>
#include <meristem/rules/signal.h>
#include <meristem/rules/steering.h>
#include <meristem/rules/sweep.h>
#include <meristem/rules/tend.h>

namespace meristem {

Registry builtin_registry() {
    Registry registry;
    registry.add_kind<Stem>("stem");
    registry.add_kind<Root>("root");
    registry.add_kind<Apex>("apex");
    registry.add_kind<Bud>("bud");
    registry.add_kind<Leaf>("leaf");
    registry.add_kind<StalkedOrgan>("stalked_organ");
    registry.add_kind<Flower>("flower");
    registry.add_kind<Fruit>("fruit");
    registry.add_kind<Cell>("cell");
    registry.add_kind<WoodyStem>("woody_stem");
    registry.add_kind<TreeShoot>("tree_shoot");
    detail::add_if_then(registry);
    detail::add_continuous(registry);
    registry.add_rule<HormoneFront>("front");
    registry.add_rule<Diffusion>("diffusion");
    registry.add_rule<Transport>("transport");
    registry.add_rule<ReactionDiffusion>("reaction-diffusion");
    registry.add_rule<Signal>("signal");
    registry.add_rule<Gather>("gather");
    registry.add_rule<Distribute>("distribute");
    registry.add_rule<Prune>("prune");
    Tend::add_types(registry);
    registry.add_rule<WakeBuds>("wake-buds");
    registry.add_rule<Allocate>("allocate");
    registry.add_rule<PipeModel>("pipes");
    registry.add_rule<Carbon>("carbon");
    registry.add_rule<Dieback>("dieback");
    registry.add_rule<Wilt>("wilt");
    registry.add_rule<Tropism>("tropism");
    registry.add_rule<Obstacle>("obstacle");
    registry.add_rule<Support>("support");
    registry.add_rule<Bend>("bend");
    registry.add_rule<Avoid>("avoid");
    registry.add_system<Room>("room");
    registry.add_rule<Light>("light");
    registry.add_system<Radiation>("radiation");
    registry.add_rule<AbsorbRadiation>("radiation");
    registry.add_rule<Photosynthesis>("photosynthesis");
    registry.add_rule<Neighbours>("neighbours");
    registry.add_rule<Seeding>("seeding");
    detail::productions::add_to(registry);
    registry.add_rule<Lengthen>("lengthen");
    registry.add_rule<Thicken>("thicken");
    registry.add_rule<Spawn>("spawn");
    registry.add_rule<ChangeColour>("change-colour");
    registry.add_rule<ComeIntoLeaf>("come-into-leaf");
    for (const char* name :
         {"woody_stem", "seeding", "lengthen", "thicken", "spawn", "change-colour", "come-into-leaf", "avoid",
          "room", "radiation", "photosynthesis", "tree_shoot", "bend", "carbon", "dieback"})
        registry.give_way(name);
    return registry;
}

}  // namespace meristem
