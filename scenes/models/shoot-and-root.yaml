title: Shoot and root feed each other, so cutting one slows both
description: >
  Visual models of plant development, section 7.3.3; the details are ours. Two Borchert-Honda trees share a
  foot, and each takes in a flux in proportion to the other's apices. A tick is a cycle.

ticks: cycles
params:
  flux_per_apex:   {default: 8.3, min: 0, doc: What one apex supplies to the other half}
  straight_share:  {default: 0.7, min: 0, max: 1, doc: The straight child's share at an even fork}
  threshold:       {default: 5, doc: An apex needs more than this to fork}
  straight_angle:  {default: 10, doc: The straight child's angle}
  lateral_angle:   {default: 32, doc: The lateral's angle}
  max_idle_cycles: {default: 4, min: 0, doc: An apex that fails to fork so often dies; 0 for never}
  prune_cycle:     {default: 0, min: 0, doc: The cycle at whose end the shoot is cut; 0 for never}
  prune_path:      {default: ss, letters: sl, doc: The straight and lateral moves from the base to the cut}
  straightening:   {default: 7, min: 0, doc: Degrees a cycle that a lateral swings into a lost leader's place}
  cycles:          {default: 8, min: 0, doc: Length of the run}

species:
  tree:
    limbs:
      internode: {attributes: {flux: 0, path: 0}}    # a path as a number, with 1 for s and 2 for l
      apex: {leaves: 6, leaf_size: 0.5, attributes: {flux: 0}}
      root: {attributes: {flux: 0}}
      root_apex: {extends: root, length: 0}
    start:
      - {kind: internode, sprout: {kind: apex}}
      - {kind: root, turn: 180, sprout: {kind: root_apex}}
    rules:
      - name: share
        type: allocate
        flux: flux
        demand: kind == apex or kind == root_apex
        supply: flux_per_apex * other_demand
        straight_share: straight_share

      - name: fork shoot
        for: apex
        when: flux > threshold
        remove: limb
        sprout:
          - {kind: internode, lateral: true, roll: 180, turn: -lateral_angle, path: 2 * parent.path + 2,
             sprout: {kind: apex}}
          - {kind: internode, roll: 180, turn: straight_angle, path: 2 * parent.path + 1, sprout: {kind: apex}}
        else: &ageing {when: max_idle_cycles > 0 and age >= max_idle_cycles, remove: limb}

      - name: fork root
        for: root_apex
        when: flux > threshold
        remove: limb
        sprout:
          - {kind: root, lateral: true, roll: 180, turn: -lateral_angle, sprout: {kind: root_apex}}
          - {kind: root, roll: 180, turn: straight_angle, sprout: {kind: root_apex}}
        else: *ageing

      - name: straighten
        for: internode
        when: lateral and not parent.has_next
        set: {turn: "turn + clamp(straight_angle - turn, -straightening, straightening)"}

      - {name: prune, type: prune, for: internode, when: tick == prune_cycle and path == prune_path}
      - {name: thicken, type: pipes, tip_radius: 0.035}

view: {cutaway: true}

plants:
  - species: tree

measures:
  shoot_apices: {count: kind == apex}
  root_apices: {count: kind == root_apex}
