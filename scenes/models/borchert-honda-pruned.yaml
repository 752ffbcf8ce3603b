title: A pruned tree sends its sap to the branches that remain
description: >
  Visual models of plant development, section 7.3.3; the details are ours. A tick is a whole cycle of the
  Borchert-Honda model.

ticks: cycles
params:
  initial_flux:    {default: 17, min: 0, doc: What enters in the first cycle}
  flux_decay:      {default: 0.89, min: 0, doc: How the flux's growth levels off}
  straight_share:  {default: 0.7, min: 0, max: 1, doc: The straight child's share at an even fork}
  threshold:       {default: 5, doc: An apex needs more than this to fork}
  straight_angle:  {default: 10, doc: The straight child's angle}
  lateral_angle:   {default: 32, doc: The lateral's angle}
  prune_cycle:     {default: 5, min: 0, doc: The cycle at whose end a branch is cut; 0 for never}
  prune_path:      {default: ss, letters: sl, doc: The straight and lateral moves from the base to the cut}
  max_idle_cycles: {default: 0, min: 0, doc: An apex that fails to fork so often dies; 0 for never}
  cycles:          {default: 8, min: 0, doc: Length of the run}

species:
  tree:
    limbs:
      internode: {attributes: {flux: 0, path: 0}}    # a path as a number, with 1 for s and 2 for l
      apex: {leaves: 6, leaf_size: 0.5, attributes: {flux: 0}}
    start: {kind: internode, sprout: {kind: apex}}
    rules:
      - name: share
        type: allocate
        flux: flux
        supply: initial_flux * 2 ^ ((tick - 1) * flux_decay ^ tick)
        straight_share: straight_share

      - name: fork
        for: apex
        when: flux > threshold
        remove: limb
        sprout:
          - {kind: internode, lateral: true, roll: 180, turn: -lateral_angle, path: 2 * parent.path + 2,
             flux: flux * (1 - straight_share), sprout: {kind: apex}}
          - {kind: internode, roll: 180, turn: straight_angle, path: 2 * parent.path + 1,
             flux: flux * straight_share, sprout: {kind: apex}}
        else:
          when: max_idle_cycles > 0 and age >= max_idle_cycles
          remove: limb

      - {name: prune, type: prune, for: internode, when: tick == prune_cycle and path == prune_path}
      - {name: thicken, type: pipes, tip_radius: 0.035}

plants:
  - species: tree

measures:
  apices: {count: kind == apex}
