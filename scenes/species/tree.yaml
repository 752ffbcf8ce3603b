title: A self-organizing tree, which the other species extend
description: >
  After Palubicki and others, Self-organizing tree models for image synthesis (2009). Buds compete for light and
  for what the tree makes of it, starved branches fall, and the pipe model thickens the rest. Lengths are in
  metres. Time is in years, and a whole number of them is midsummer; a shorter dt passes through the seasons.

until: years
params:
  years:            {default: 25, min: 0, doc: Length of the run}
  season:           {default: summer, choices: [summer, autumn, winter, spring], doc: The foliage at a whole year}
  growth:           {default: 2, min: 0, doc: Internodes that a bud's worth of full light makes in a year}
  apical_control:   {default: 0.52, min: 0.01, max: 0.99, doc: How far a young tree's forks favour the straight child}
  late_control:     {default: 0.5, min: 0.01, max: 0.99, doc: The same from the age of maturity on}
  maturity:         {default: 12, min: 0.1, doc: That age}
  reach:            {default: 18, min: 0.1, doc: The longest path from the foot to a tip}
  branch_reach:     {default: 0.8, min: 0.01, doc: The share of it that side branches have}
  internode:        {default: 0.35, min: 0.01, doc: An internode's length}
  longest_shoot:    {default: 3, min: 0, doc: The most internodes that a shoot makes in a year}
  branching:        {default: 0.6, min: 0, doc: "A side bud's claim, over that of a tip"}
  branch_angle:     {default: 50, doc: Degrees between a branch and its parent}
  crookedness:      {default: 7, min: 0, doc: Degrees that an internode strays}
  upright:          {default: 0.08, doc: How strongly branches turn up}
  light_seeking:    {default: 0.1, doc: How strongly shoots turn to the light}
  hanging_order:    {default: 99, doc: Shoots of this order and above hang}
  hanging:          {default: 0.7, min: 0, doc: How strongly they turn down}
  clear_trunk:      {default: 1.5, min: 0, doc: No branch starts nearer the ground}
  opacity:          {default: 1, min: 0, max: 50, doc: How much shade a leafy internode casts}
  shade_tolerance:  {default: 0.06, min: 0, doc: The light for each limb below which a branch falls}
  leaf_years:       {default: 2, min: 1, doc: How long an internode bears leaves}
  leaf_count:       {default: 5, min: 0, doc: Leaves on such an internode}
  deciduous:        {default: true, doc: Whether they turn and fall}
  twig_radius:      {default: 0.007, min: 0, doc: The radius of a tip}
  pipe_exponent:    {default: 2.2, min: 1, doc: A lower one gives a thicker trunk}

conditions:
  # True in the tick that takes in the spring.
  bud_burst: floor(time + 0.26) > floor(time - dt + 0.26)
  # From 0 at one midsummer to 1 at the next.
  time_of_year: (time + season / 4) % 1

species:
  tree:
    light: {cell: 0.7, depth: 14, shade: 0.02, falloff: 1.45}
    limbs:
      wood:
        extends: woody_stem
        length: internode
        radius: twig_radius
        leaf_size: 0.25
        bark_furrows: 0.5
        attributes:
          {light: 0, vigour: 0, income: 0, size: 0, bud: 1,
           summer_r: 0.27, summer_g: 0.50, summer_b: 0.16,
           autumn_r: 0.80, autumn_g: 0.55, autumn_b: 0.15,
           spring_r: 0.55, spring_g: 0.72, spring_b: 0.25}
      shoot: {extends: wood, light: 1}
    start: {kind: shoot, roll: uniform(0, 360), root_flare: 0.7}
    rules:
      - {name: light, type: light, for: shoot, opacity: opacity}

      - name: share
        type: allocate
        flux: vigour
        method: weighted
        demand: light * (if(has_next, 0, 1) + branching * bud)
        supply: growth * total_demand
        straight_share: mix(apical_control, late_control, min(level * internode / (0.03 * maturity * reach), 1))

      - name: grow
        for: shoot
        when: bud_burst and light > 0
        let:
          room: max(1 - (level * internode / (reach * if(order == 0, 1, branch_reach))) ^ 3, 0)
          own: (vigour - sum(children.vigour)) / max(if(has_next, 0, 1) + branching * bud, 0.001)
          tip: if(has_next or (above_ground < 1 and heading_y < 0), 0, floor(room * min(own, longest_shoot) + uniform(0, 1)))
          side: if(above_ground < clear_trunk, 0, floor(room * bud * branching * min(own, longest_shoot) + uniform(0, 1)))
        set: {bud: if(side > 0, 0, bud)}
        sprout:
          - {kind: shoot, repeat: tip, roll: 137.5, turn: normal(0, crookedness * if(order == 0, 0.4, 1))}
          - {kind: shoot, repeat: side, lateral: true, roll: 137.5,
             turn: if(index == 0, branch_angle, 0) + normal(0, crookedness)}

      - {name: seek light, type: tropism, for: shoot, towards: light, strength: light_seeking}

      - name: feel gravity
        type: tropism
        for: shoot
        towards: [0, if(order >= hanging_order, -1, 1), 0]
        strength: if(order == 0, 0.3, if(order >= hanging_order, hanging, upright))

      - name: harden
        for: shoot
        when: bud_burst and age > leaf_years - 0.5 and has_next
        become: wood
        set: {light: 0, leaves: 0}

      - {name: tally, type: gather, set: {income: light + sum(children.income), size: 1 + sum(children.size)}}

      - name: shed
        when: bud_burst and age > 1.5 and (lateral or income == 0) and income < shade_tolerance * size
        remove: branch

      - {name: thicken, type: pipes, tip_radius: twig_radius, exponent: pipe_exponent}

      - name: turn leaves
        for: shoot
        let:
          turned: deciduous * smoothstep((time_of_year - 0.1) / 0.15) * (time_of_year < 0.7)
          fresh: deciduous * (1 - smoothstep((time_of_year - 0.8) / 0.15)) * (time_of_year >= 0.7)
          held: if(deciduous and time_of_year < 0.7, 1 - smoothstep((time_of_year - 0.25) / 0.2), 1)
        set:
          leaves: round(leaf_count * held)
          # In steps, so that a slight change of light repaints nothing.
          leaf_colour: mix(mix(summer, autumn, turned), spring, fresh) * (0.6 + 0.1 * round(4 * light))

plants:
  - species: tree

measures:
  height: {max: above_ground}
  lowest_leaf: {min: above_ground, for: shoot}
