#include <meristem/limbs/apex.h>
#include <meristem/limbs/bud.h>
#include <meristem/limbs/leaf.h>
#include <meristem/limbs/stem.h>
#include <meristem/rules/builtins.h>
#include <meristem/rules/detail/if_then.h>

namespace meristem {

Registry builtin_registry() {
    Registry registry;
    registry.add_kind<Stem>("stem");
    registry.add_kind<Apex>("apex");
    registry.add_kind<Bud>("bud");
    registry.add_kind<Leaf>("leaf");
    registry.add_rule<detail::IfThen>("if-then");
    return registry;
}

}  // namespace meristem
