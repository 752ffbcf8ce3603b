title: Honda's forking trees, in nine shapes (--preset a to i)
description: >
  Visual models of plant development, section 4.2.3. An apex becomes an internode that bears two smaller
  apices. A few ratios and angles make very different trees.

ticks: steps
params:
  base_length:    {default: 100, min: 0, doc: Length of the trunk}
  base_width:     {default: 30, min: 0, doc: Width of the trunk}
  ratio_1:        {default: 0.75, min: 0, doc: The first child's length over its parent's}
  ratio_2:        {default: 0.77, min: 0, doc: The second child's}
  turn_1:         {default: 35, doc: The first child's turn to the left}
  turn_2:         {default: -35, doc: The second child's}
  roll_1:         {default: 0, doc: The first child's roll after its turn}
  roll_2:         {default: 0, doc: The second child's}
  width_share:    {default: 0.5, min: 0, max: 1, doc: The first child's share of the wood}
  width_exponent: {default: 0.4, doc: How strongly that share sets the width}
  min_length:     {default: 0, min: 0, doc: Smaller apices stay idle}
  steps:          {default: 10, min: 0, doc: Length of the run}

presets:    # what differs from the defaults above
  a: {}
  b: {ratio_1: .65, ratio_2: .71, turn_1: 27, turn_2: -68,
      base_width: 20, width_share: .53, width_exponent: .5, min_length: 1.7, steps: 12}
  c: {ratio_1: .50, ratio_2: .85, turn_1: 25, turn_2: -15, roll_1: 180,
      base_width: 20, width_share: .45, width_exponent: .5, min_length: 0.5, steps: 9}
  d: {ratio_1: .60, ratio_2: .85, turn_1: 25, turn_2: -15, roll_1: 180, roll_2: 180,
      base_width: 20, width_share: .45, width_exponent: .5}
  e: {ratio_1: .58, ratio_2: .83, turn_1: 30, turn_2: 15, roll_2: 180,
      base_width: 20, width_share: .40, width_exponent: .5, min_length: 1, steps: 11}
  f: {ratio_1: .92, ratio_2: .37, turn_1: 0, turn_2: 60, roll_1: 180,
      base_width: 2, width_exponent: 0, min_length: 0.5, steps: 15}
  g: {ratio_1: .80, ratio_2: .80, turn_1: 30, turn_2: -30, roll_1: 137, roll_2: 137, width_exponent: .5}
  h: {ratio_1: .95, ratio_2: .75, turn_1: 5, turn_2: -30, roll_1: -90, roll_2: 90,
      base_width: 40, width_share: .60, width_exponent: .45, min_length: 25, steps: 12}
  i: {ratio_1: .55, ratio_2: .95, turn_1: -5, turn_2: 30, roll_1: 137, roll_2: 137,
      base_width: 5, width_share: .40, width_exponent: 0, min_length: 5, steps: 12}

species:
  honda:
    limbs:
      internode:
        extends: stem
        taper: max(width_share, 1 - width_share) ^ width_exponent    # down to the thicker child
      apex:
        attributes: {size: base_length}
        leaves: 1
        leaf_size: min(1.3 * size, 0.22 * base_length)
    start: {kind: apex, radius: base_width / 2}
    rules:
      - name: fork
        for: apex
        when: size >= min_length
        become: internode
        set: {length: size, leaves: 0, colour: bark}
        sprout:
          - {kind: apex, lateral: true, turn: turn_1, twist: roll_1, size: size * ratio_1,
             radius: radius * width_share ^ width_exponent}
          - {kind: apex, lateral: true, turn: turn_2, twist: roll_2, size: size * ratio_2,
             radius: radius * (1 - width_share) ^ width_exponent}

plants:
  - species: honda
