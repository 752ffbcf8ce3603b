title: A single shoot is clipped to a box, again and again
description: >
  Visual models of plant development, section 8.3.1. An apex that leaves the box is cut off with its
  internode. A signal runs down from the cut and wakes the first dormant bud.

ticks: steps
params:
  box_size:     {default: 6.25, min: 0.000001, doc: The box's side}
  branch_angle: {default: 30, doc: The angle at which a woken bud leaves}
  steps:        {default: 94, min: 0, doc: Length of the run}

species:
  shoot:
    limbs:
      internode: {extends: stem, taper: 1, radius: 0.05, leaves: 2}
      bud: {radius: 0.08, colour: red}
    start: {kind: internode, sprout: {kind: apex}}
    rules:
      - {name: respond, type: wake-buds}

      - name: clip
        type: prune
        for: internode
        shape: {box: {size: box_size}}
        at: 0

      - name: grow
        for: apex
        sprout: {kind: bud, beside: true}
        insert: {kind: internode, twist: 180}

      - name: shoot
        for: bud
        when: not dormant
        remove: limb
        sprout: {kind: internode, turn: branch_angle, sprout: {kind: apex}}

plants:
  - species: shoot
