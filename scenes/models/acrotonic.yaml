title: A branch whose highest laterals grow longest
description: >
  Visual models of plant development, section 4.2.4. Each apex has a budget of internodes. A lateral's
  budget is the number of internodes below it on its parent axis, so the upper ones get more.

ticks: steps
params:
  vigor:          {default: 6, min: 0, doc: The main apex's budget of internodes}
  straight_ratio: {default: 0.98, min: 0, doc: An internode's length over that of the one below}
  lateral_ratio:  {default: 0.8, min: 0, doc: The same for the first internode of a lateral}
  zigzag_angle:   {default: 8, doc: The bend at each node}
  branch_angle:   {default: 35, doc: The angle at which laterals leave}
  steps:          {default: 21, min: 0, doc: Length of the run}

presets:
  a: {vigor: 11, steps: 10}
  b: {}

species:
  acrotonic:
    limbs:
      internode: {extends: stem, taper: 0.88}
      apex:
        length: 1
        radius: 0.016
        leaves: 3
        leaf_size: 0.42
        attributes: {made: 0, budget: 0}    # internodes on its axis so far, and still to come
    start: {kind: apex, turn: -zigzag_angle / 2, twist: 180, budget: vigor}
    rules:
      - name: extend
        for: apex
        when: budget > 0
        become: internode
        set: {colour: bark, leaves: 0}
        sprout:
          - {kind: apex, lateral: true, turn: branch_angle, length: length * lateral_ratio, budget: made}
          - {kind: apex, roll: 180, turn: zigzag_angle, length: length * straight_ratio,
             made: made + 1, budget: budget - 1}

      - name: thicken     # for the picture only
        for: internode
        set: {radius: 0.8 * max(children.radius) + 0.25 * sum(children.radius)}

plants:
  - species: acrotonic
