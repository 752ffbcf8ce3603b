title: A tree that lives on its carbon, which the measured species extend
description: >
  Leaves make sugar, which pays for upkeep, and then for reserves, shoots, fruit and wood. Branches that do not pay
  die. Lengths are in metres, masses in kilograms and time in years; a whole number of years is midsummer.
calendar: {start: 2000-06-21, unit: year}
until: years
params:
  years:         {default: 30, min: 0, doc: Length of the run}
  season:        {default: summer, choices: [summer, autumn, winter, spring], doc: How pictures show a whole year}
  leaf_scale:    {default: 1, min: 1, doc: "Pictures show leaves so many times larger, and fewer"}
  # Carbon
  top_rate:      {default: 10, min: 0, unit: µmol/m²/s, doc: A leaf's photosynthesis in strong light}
  root_share:    {default: 0.55, min: 0, max: 1, doc: The share of it that goes below the ground; more on a poor site}
  upkeep:        {default: 15, min: 0, unit: kg/m³, doc: The carbon that sapwood respires in a year}
  least_ring:    {default: 0.0006, min: 0, unit: m, doc: A trunk of 20 cm dies if its rings stay narrower}
  variation:     {default: 0.1, min: 0, max: 0.3, doc: "The spread of top_rate among trees, as a share"}
  toll:          {default: 2, min: 0, doc: "A branch must earn its leaves' cost so many times, or die"}
  leaf_mass:     {default: 0.00025, min: 0, unit: kg, doc: Of one dry leaf}
  wood_density:  {default: 570, min: 1, unit: kg/m³, doc: Dry mass for a fresh volume}
  pipe_area:     {default: 0.0012, min: 0, unit: m²/kg, doc: "The most new cross-section in a year, for its leaves' mass"}
  pipe_exponent: {default: 2.3, min: 2, doc: A higher one gives thicker boughs}
  fruiting:      {default: 0.5, min: 0, doc: "What fruit would take in full light, over the leaves' cost"}
  maturity:      {default: 30, min: 0, unit: years, doc: The age at which it starts to fruit}
  # Shoots
  shoot_length:  {default: 0.4, min: 0, unit: m, doc: "A level shoot's growth in a year, if nothing holds it back"}
  rise:          {default: 1, min: 0, doc: "An upright one's, over that"}
  stretch:       {default: 0.8, min: 0, doc: How much more that is in the shelter of neighbours}
  hunger:        {default: 0.6, min: 0, doc: Shoots shorten with vigour to this power}
  shading:       {default: 0.5, min: 0, doc: And with light to this power}
  limb_length:   {default: 0.2, min: 0.02, unit: m, doc: A weaker shoot grows this much in some years only}
  # Branching
  branching:     {default: 1.2, min: 0, doc: Buds that wake at the end of last year's shoot}
  trunk_buds:    {default: 2, min: 0, doc: The same on the trunk}
  lower_buds:    {default: 0.5, min: 0, doc: The share of that which wakes further down a long shoot}
  late_buds:     {default: 0.02, min: 0, doc: Dormant buds that wake on an older limb in a year}
  bud_light:     {default: 0.5, min: 0.01, doc: In less light than this fewer buds wake}
  side_drive:    {default: 0.6, min: 0, doc: "A side shoot's length, over that of the shoot beside it"}
  forking:       {default: 0.1, min: 0, max: 1, doc: The chance that it is as long}
  recovery:      {default: 0.15, min: 0, max: 1, doc: How fast a side branch in the light catches up}
  dominance:     {default: 1, min: 0, max: 1, doc: What is left of the leader's drive in the open}
  branch_angle:  {default: 55, unit: degrees, doc: Between a branch and its parent}
  flat_sprays:   {default: 0, min: 0, max: 1, doc: How far a bough's branches keep to one plane}
  crookedness:   {default: 15, min: 0, unit: degrees, doc: How far a shoot strays}
  leader:        {default: 0.3, doc: How strongly the trunk turns up}
  upright:       {default: 0.05, doc: How strongly branches do}
  light_seeking: {default: 0.1, doc: How strongly they turn to the light}
  stiffness:     {default: 10e9, min: 1e6, unit: Pa, doc: Young's modulus of a branch}
  reaction_wood: {default: 0.5, min: 0, max: 0.99, doc: The share of a strong bough's sag that new wood pulls back}
  clear_stem:    {default: 1.8, min: 0, unit: m, doc: "Browsing keeps this height bare, or a third of a smaller tree"}
  dead_years:    {default: 3, min: 0, unit: years, doc: How long a dead branch of 2 cm stays}
  # Foliage
  leaf_count:    {default: 60, min: 0, unit: 1/m, doc: Leaves along a shoot and on its twigs}
  twig_count:    {default: 12, min: 0, unit: 1/m, doc: Those twigs}
  leaf_years:    {default: 3, min: 1, unit: years, doc: How long a shoot bears leaves}
  deciduous:     {default: true, doc: Whether they fall each autumn}
  shoot_radius:  {default: 0.002, min: 0.0001, unit: m, doc: Of a new shoot}

functions:
  summers(t): floor(t) / 2 + min(t - floor(t), 0.5)
  carbon_for(dry_mass): 0.6 * dry_mass     # Nearly half is carbon, and making it burns a quarter more.
conditions:
  flush: floor(time + 0.26) > floor(time - dt + 0.26)                 # The tick that takes in the spring
  growing_time: summers(time + 0.26) - summers(time - dt + 0.26)      # Half of each year, from then
  in_season: (time + 0.26) % 1 < 0.6
  shown_time: (time + season / 4 + 0.26) % 1

species:
  measured-tree:
    needs: {name: short ticks, that: dt <= 1, because: a tree grows only once in a tick but ages all the while}
    site: {latitude: 52, longitude: 0}
    radiation: {cell: 0.5, sky: {light: 210, directions: 24}, beam: {light: 160, directions: 8}}
    plant: {reserves: 0.03, vigour: 1, thrift: 1, girth: 0, ring: 0.002, height: 0, shelter: 0, side: 0,
            assimilated: 0, respired: 0, to_roots: 0, to_shoots: 0, to_fruit: 0, to_wood: 0}
    limbs:
      wood:
        extends: tree_shoot
        radius: shoot_radius
        taper: 0.8
        leaves: round(leaf_count * length)
        twigs: twig_count * length
        leaf_size: 0.1
        leaf_magnification: leaf_scale
        flatness: flat_sprays
        attributes: {light: 1, drive: 1, apex: 1, buds: 6, wish: 0, woken: 0, healed: 0, balance: 0, income: 0, dead: 0}
    start: {kind: wood, length: 0.25, roll: "uniform(0, 360)", root_flare: 0.5}
    rules:
      - {name: sugar, type: photosynthesis, for: wood, rate: "light_response(light, top_rate, 0.045) - 0.025 * top_rate"}
      - {name: sense, for: wood, when: in_season and not (flush and dt < 0.5), set: {light: radiation.sky}}

      - {name: inherit, for: plant, when: age <= dt, set: {thrift: "max(normal(1, variation), 0)"}}
      - name: look round
        for: plant
        when: flush
        let: {side_light: "max(wood.light * (1 + sqrt(max(1 - wood.radiation.bright_y ^ 2, 0))) where wood.above_ground < 0.5 * plant.height)"}
        set: {side: side_light, height: max(wood.above_ground where not wood.dead), shelter: "(height > 1) * clamp((1 - side_light) / 0.6, 0, 1)"}

      - name: wake
        for: wood
        when: flush and not dead
        let:
          young: if(order == 0, trunk_buds, branching * sqrt(drive)) * if(apex, 1, lower_buds)
          ready: if(wounds > healed, 3, if(age < 1.5, young, late_buds) * min(light / bud_light, 1) ^ 2)
          upward: rise * (1 + stretch * plant.shelter)
        set:
          woken: min(floor(ready + uniform(0, 1)), buds)
          wish: plant.thrift * drive * shoot_length * light ^ shading * mix(1, upward, max(heading_y, 0) ^ 2)
          apex: apex and wounds == 0

      - name: budget
        type: carbon
        for: wood
        let:
          renewal: carbon_for(leaf_mass * leaves / if(deciduous, 1, leaf_years))
          sapwood: (not dead) * pi * (radius ^ 2 - max(radius - 0.02, 0) ^ 2)
        gain: 0.379 * plant.thrift * assimilation * growing_time        # From µmol/s to kg a year
        root_share: root_share
        upkeep: upkeep * sapwood * length * 2 * growing_time
        when: flush
        reserve: 2 * renewal + 0.01 * (level == 1)
        shoots: wish * (apex + woken * side_drive) * carbon_for(leaf_mass * leaf_count + wood_density * pi * shoot_radius ^ 2)
        hunger: hunger
        fruit: (plant.age > maturity) * fruiting * renewal * light
        pipes: pipe_area * leaf_mass * leaves
        exponent: pipe_exponent
        wood_cost: carbon_for(wood_density)

      - name: tally
        type: gather
        for: wood
        when: flush and not dead
        let:
          own: earned - toll * carbon_for(leaf_mass * leaves / if(deciduous, 1, leaf_years))
          browsed: order > 0 and above_ground < min(clear_stem, plant.height / 3)
          lately: if(browsed and leaves > 0, -1e-6, mix(balance, own, if(age < 1.5, 1, 0.5)))
          borne: sum(max(children.income, 0) where not children.dead)
        set: {balance: lately, income: "if(browsed and lateral and order == 1 and parent.has_next, -1, lately + borne)"}

      - name: die back
        type: distribute
        for: wood
        when: flush and (dead or parent.dead or (income < 0 and age > 1.5 and order > 0 and wounds == healed))
        set: {dead: dead + 1, wish: 0}
      - {name: weather, for: wood, when: dead == 1, set: {young_bark: "#6b635a", colour: "#736b61"}}
      - {name: fall, for: wood, when: dead > 1 + dead_years * sqrt(radius / 0.01), remove: branch}

      - name: grow
        for: wood
        when: flush and wish > 0 and (apex or woken > 0)
        let:
          span: wish * plant.vigour ^ hunger
          extends: apex and above_ground > 0.15 and chance(span / limb_length)
          pieces: ceil(span / (1.75 * limb_length))
          side: span * side_drive
          sides: floor(woken * min(side / (0.5 * limb_length), 1) + uniform(0, 1))
          flat: flat_sprays * (order > 0)
          stray: crookedness * if(order == 0, min(0.3 + 2 * (1 - drive), 1), 1)
        set: {buds: buds - sides, apex: apex and not extends, healed: wounds}
        sprout:
          - {kind: wood, repeat: extends * pieces, apex: index == pieces - 1, light: light,
             length: "max(span, limb_length) / pieces * uniform(0.75, 1.25)",
             drive: "if(order == 0, mix(drive, mix(dominance, 1, plant.shelter), 0.1), mix(drive, light, recovery))",
             roll: 137.5 * (order == 0), turn: "normal(0, stray)", pitch: "normal(0, stray) * (1 - 0.7 * flat)"}
          - {kind: wood, count: sides, lateral: has_next or apex or index > 0, light: light,
             let: {forks: chance(forking * drive * (1 - 0.7 * plant.shelter))},
             length: "max(side, 0.5 * limb_length) * uniform(0.8, 1.2)",
             drive: "if(forks, max(drive, 1), drive * side_drive * uniform(0.7, 1.3))",
             roll: "if(order == 0, 360 * index / woken + 137.5 * buds + normal(0, 12), 90 + 180 * (index + level) + (1 - flat) * uniform(-180, 180))",
             pitch: "normal(branch_angle * if(forks, 0.7, 1), 8)"}
      - {name: seek light, type: tropism, for: wood, towards: radiation, strength: light_seeking * (order > 0)}
      - {name: feel gravity, type: tropism, for: wood, towards: up, strength: "if(order == 0, leader * drive ^ 4, upright * drive ^ 2)", face_up: order > 0}

      - name: bear leaves
        type: distribute
        for: wood
        when: flush
        let: {leafy: not dead and (apex or age < leaf_years - 0.5)}
        set: {leaves: leafy * round(leaf_count * length), twigs: (leafy or (radius < 0.005 and dead < 2)) * twig_count * length}

      - name: pay
        for: plant
        when: flush
        let:
          new_leaves: sum(wood.leaves * if(deciduous or wood.age == 0, 1, wood.apex / leaf_years))
          new_wood: sum(pi * wood.radius ^ 2 * wood.length * (1 + wood.taper + wood.taper ^ 2) / 3 where wood.age == 0)
          cost: carbon_for(leaf_mass * new_leaves + wood_density * new_wood)
          foot: max(wood.radius)
        set: {reserves: reserves - cost, to_shoots: to_shoots + cost, girth: foot, ring: "mix(ring, foot - girth, 0.25)"}
      - name: die
        for: plant
        when: flush and (reserves < 0 or ring < min(0.04 * girth, least_ring * sqrt(0.1 / girth)))
        remove: plant

      - {name: sag, type: bend, for: wood, when: order > 0 and not dead, stiffness: "stiffness / (1 - reaction_wood * min(radius / 0.005, 1))", load: 2.5 * leaf_mass * leaves}
      - {name: drop leaves, for: wood, when: deciduous and not in_season, set: {leaves: 0}}
      - name: dress
        type: distribute
        for: wood
        when: deciduous
        set:
          leaves_turned: smoothstep((shown_time - 0.35) / 0.15)
          leaves_shown: (shown_time < 0.6) * min(0.4 + 4 * shown_time, 1)

plants: {species: measured-tree}
