title: A self-organizing tree, which the other species extend
description: >
  After Palubicki and others, Self-organizing tree models for image synthesis (2009). Buds compete for light and
  for what the tree makes of it, starved branches fall, and the pipe model thickens the rest. Lengths are in
  metres. Time is in years, and a whole number of them is midsummer; a dt below 1 passes through the seasons.

until: years
params:
  years:            {default: 25, min: 0, doc: Length of the run}
  season:           {default: summer, choices: [summer, autumn, winter, spring], doc: The foliage at a whole year}
  growth:           {default: 2.5, min: 0, doc: Internodes that a bud's worth of full light makes in a year}
  apical_control:   {default: 0.5, min: 0.01, max: 0.99, doc: How far forks favour the straight child}
  trunk_reach:      {group: Crown, default: 14, min: 0.1, doc: The length that the trunk can attain}
  bough_reach:      {default: 7, min: 0, doc: The same for the lowest boughs}
  crown_taper:      {default: 0.6, min: 0, doc: "How higher ones shorten: 0.5 for a dome, 1 for a cone"}
  spreading:        {default: 0, min: 0, doc: How much more of its reach a steep branch uses up}
  stretching:       {default: 0.5, min: 0, max: 0.9, doc: The reach that the trunk gains for each metre that loses its boughs}
  branch_reach:     {default: 0.65, min: 0, doc: "A branch's reach, over what its parent has left"}
  internode:        {group: Shoots, default: 0.35, min: 0.01, doc: An internode's length}
  longest_shoot:    {default: 3, min: 0, doc: The most internodes that a shoot makes in a year}
  branching:        {default: 0.35, min: 0, doc: "A side bud's claim, over that of a tip"}
  bough_rate:       {default: 0.35, min: 0, doc: The same for one on the trunk}
  twigginess:       {default: 1, min: 0, doc: How many times more the end of a branch forks}
  branch_angle:     {group: Directions, default: 60, doc: Degrees between a branch and its parent}
  bough_angle:      {default: 65, doc: The same for the lowest boughs on the trunk}
  top_angle:        {default: 40, doc: And for the highest}
  crookedness:      {default: 7, min: 0, doc: Degrees that an internode strays}
  leader:           {default: 0.3, doc: How strongly the trunk turns up}
  upright:          {default: 0.03, doc: How strongly branches turn up}
  light_seeking:    {default: 0.05, doc: How strongly shoots turn to the light}
  hanging_order:    {default: 99, doc: Shoots of this order and above hang}
  hanging:          {default: 0.7, min: 0, doc: How strongly shoots from hanging_order on turn down}
  clear_trunk:      {group: Crown, default: 1.5, min: 0, doc: No branch starts nearer the ground}
  opacity:          {group: Light, default: 1, min: 0, max: 50, doc: How much shade a leafy internode casts}
  shade_tolerance:  {default: 0.04, min: 0, doc: The light for each limb below which a branch falls}
  leaf_years:       {group: Foliage, default: 2, min: 1, doc: How long an internode bears leaves}
  leaf_count:       {default: 5, min: 0, doc: Leaves on such an internode}
  leaf_scale:       {default: 1, min: 0.1, doc: "Draws leaves so many times larger, and fewer to match"}
  deciduous:        {default: true, doc: Whether leaves turn and fall in autumn}
  twig_radius:      {group: Wood, default: 0.007, min: 0, doc: The radius of a tip}
  pipe_exponent:    {default: 2.2, min: 1, doc: A lower one gives a thicker trunk}
  upkeep:           {group: Death and seeds, default: 300, min: 0, doc: The light below which a shaded tree of 25 years or more may die}
  lifespan:         {default: 300, min: 0, doc: The age from which a tree may die of old age}
  seeds:            {default: 0, min: 0, doc: Seeds that a grown tree drops in a year}
  seed_range:       {default: 15, min: 0, doc: The farthest that seeds fly}
  seedling_light:   {default: 0.3, min: 0, max: 1, doc: The light that seeds need}
  plot:             {default: 1000000, min: 0.1, doc: The side of the square outside which seeds are lost}

shapes:
  seedbed: {box: {at: [0, -100000, 0], size: [plot, 200000, plot]}}

conditions:
  # True in the tick that takes in the spring.
  bud_burst: floor(time + 0.26) > floor(time - dt + 0.26)
  # From 0 at one midsummer to 1 at the next.
  time_of_year: (time + season / 4) % 1

species:
  tree:
    needs: {name: short ticks, that: dt <= 1, because: a tree grows only once in a tick but ages all the while}
    light: {cell: 0.7, depth: 14, shade: 0.005, falloff: 1.45}
    limbs:
      wood:
        extends: woody_stem
        length: internode
        radius: twig_radius
        leaf_size: 0.25 * leaf_scale
        bark_furrows: 0.5
        attributes:
          {light: 0, vigour: 0, income: 0, size: 0, bud: 1, bole: 0, healed: 0, reach: trunk_reach,
           summer_leaf_r: 0.27, summer_leaf_g: 0.50, summer_leaf_b: 0.16,
           autumn_leaf_r: 0.80, autumn_leaf_g: 0.55, autumn_leaf_b: 0.15,
           spring_leaf_r: 0.55, spring_leaf_g: 0.72, spring_leaf_b: 0.25}
      foliage: {extends: wood}
      shoot: {extends: foliage, light: 1}
    start: {kind: shoot, roll: "uniform(0, 360)", root_flare: 0.7}
    rules:
      - {name: light, type: light, for: shoot, opacity: opacity}

      - name: share
        type: allocate
        for: wood
        flux: vigour
        method: weighted
        demand: light * (if(has_next, 0, 1) + branching * bud)
        supply: growth * total_demand
        straight_share: apical_control

      - name: measure bole
        type: distribute
        for: wood
        set: {bole: "if(parent.bole > 0, parent.bole, (children > 1) * level * internode)"}

      - name: grow
        for: shoot
        when: bud_burst and light > 0
        let:
          share: min((vigour - sum(children.vigour)) / max(if(has_next, 0, 1) + branching * bud, 0.001), longest_shoot)
          # A tree that has lost its low boughs to neighbours is drawn up.
          drawn_up: stretching * max(bole - clear_trunk, 0)
          left: max(reach + if(order == 0, 1, spreading * 0.5 * (heading_y > 0.8)) * drawn_up, 0)
          low: min(left / trunk_reach, 1)
          stops: has_next or (above_ground < 0.8 * clear_trunk and heading_y < 0)
          tip: if(stops, 0, floor(min(share + uniform(0, 1), left / internode)))
          side_reach: if(order > 0, uniform(0.5, 1.25) * (branch_reach * left + internode),
                         uniform(0.8, 1.1) * bough_reach * low ^ crown_taper)
          eagerness: if(order == 0, bough_rate, branching * if(left < 4 * internode, twigginess, 1))
          side: bud * (above_ground >= clear_trunk) * floor(min(eagerness * share + uniform(0, 1), side_reach / internode))
          angle: if(order > 0, branch_angle, mix(top_angle, bough_angle, low))
          cost: internode * (1 + spreading * min(order, 1) * abs(heading_y) / (1 + drawn_up))
        set: {bud: "if(side > 0, 0, bud)"}
        sprout:
          - {kind: shoot, repeat: tip, reach: reach - (index + 1) * cost,
             roll: 137.5, turn: "normal(0, crookedness * if(order == 0, 0.4, 1))"}
          - {kind: shoot, repeat: side, reach: side_reach - (index + 1) * cost, lateral: true,
             roll: 137.5, turn: "if(index == 0, angle, 0) + normal(0, crookedness)"}

      - name: heal
        for: wood
        when: bud_burst and wounds > healed
        set: {healed: wounds}
        sprout: {kind: shoot, count: 2, reach: 0.7 * reach, roll: "uniform(0, 360)", turn: "uniform(15, 45)"}

      - {name: seek light, type: tropism, for: shoot, towards: light, strength: light_seeking}

      - name: feel gravity
        type: tropism
        for: shoot
        towards: [0, "if(order >= hanging_order, -1, 1)", 0]
        strength: if(order == 0, leader, if(order >= hanging_order, hanging, upright))

      - name: harden
        for: shoot
        when: bud_burst and age > leaf_years - 0.5 and has_next
        become: wood
        set: {light: 0, leaves: 0}

      - {name: tally, type: gather, for: wood, set: {income: light + sum(children.income), size: 1 + sum(children.size)}}

      - name: shed
        for: wood
        when: bud_burst and age > 1.5 and (lateral or (income == 0 and wounds == 0)) and income < shade_tolerance * size
        remove: branch

      - name: die
        for: wood
        let:
          starved: age > 3.5 and income < shade_tolerance * size
          failing: age > lifespan or income < min(upkeep * min(age / 25, 1) ^ 3, 0.45 * size)
        when: bud_burst and level == 1 and (starved or (failing and chance(0.25)))
        remove: branch

      - name: seed
        type: seeding
        for: wood
        when: bud_burst and level == 1 and not lateral and age > 10
        count: floor(seeds + uniform(0, 1))
        distance: seed_range * sqrt(uniform(0, 1))
        min_light: seedling_light
        clearance: 3
        within: seedbed

      - {name: thicken, type: pipes, for: wood, tip_radius: twig_radius, exponent: pipe_exponent}

      # A sweep, unlike an if-then rule, takes in the shoots of this tick.
      - name: turn leaves
        type: distribute
        for: foliage
        let:
          turned: deciduous * smoothstep((time_of_year - 0.1) / 0.15) * (time_of_year < 0.7)
          fresh: deciduous * (1 - smoothstep((time_of_year - 0.8) / 0.15)) * (time_of_year >= 0.7)
          held: if(deciduous and time_of_year < 0.7, 1 - smoothstep((time_of_year - 0.25) / 0.2), 1)
          # In steps, so that a slight change of light repaints nothing.
          lit: 0.55 + 0.12 * round(4 * light)
        set:
          leaves: round(max(leaf_count / leaf_scale ^ 2, min(leaf_count, 1)) * held)
          leaf_colour_r: mix(mix(summer_leaf_r, autumn_leaf_r, turned), spring_leaf_r, fresh) * lit
          leaf_colour_g: mix(mix(summer_leaf_g, autumn_leaf_g, turned), spring_leaf_g, fresh) * lit
          leaf_colour_b: mix(mix(summer_leaf_b, autumn_leaf_b, turned), spring_leaf_b, fresh) * lit

plants:
  - species: tree

measures:
  height: {max: above_ground}
  lowest_leaf: {min: above_ground, for: shoot}
