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
  grain:         {default: 1, min: 1, max: 4, doc: "Makes limbs so many times longer, and far fewer, for large woods"}
  sky_light:     {default: 210, min: 0, unit: µmol/m²/s, doc: "The growing season's mean, over day and night"}
  sun_light:     {default: 160, min: 0, unit: µmol/m²/s, doc: The same for the direct beam}
  plot_side:     {default: 0, min: 0, unit: m, doc: "Light wraps round a square of this side, unless it is 0"}
  # Carbon
  top_rate:      {default: 10, min: 0, unit: µmol/m²/s, doc: A leaf's photosynthesis in strong light}
  root_share:    {default: 0.55, min: 0, max: 1, doc: The share of it that goes below the ground; more on a poor site}
  upkeep:        {default: 15, min: 0, unit: kg/m³, doc: The carbon that sapwood respires in a year}
  least_ring:    {default: 0.0006, min: 0, unit: m, doc: A trunk of 20 cm dies if its rings stay narrower}
  variation:     {default: 0.1, min: 0, max: 0.3, doc: "The spread of top_rate among trees, as a share"}
  toll:          {default: 2, min: 0, doc: "A branch must earn its leaves' cost so many times, or die"}
  tolerance:     {default: 0, min: 0, max: 0.95, doc: How far an overtopped tree adapts to its shade}
  leaf_mass:     {default: 0.00025, min: 0, unit: kg, doc: Of one dry leaf}
  wood_density:  {default: 570, min: 1, unit: kg/m³, doc: Dry mass for a fresh volume}
  pipe_area:     {default: 0.0012, min: 0, unit: m²/kg, doc: "The most new cross-section in a year, for its leaves' mass"}
  pipe_exponent: {default: 2.3, min: 1, doc: A higher one gives thicker boughs}
  stem_exponent: {default: pipe_exponent, min: 1, doc: And a trunk that tapers less}
  fruiting:      {default: 0.5, min: 0, doc: "What fruit would take in full light, over the leaves' cost"}
  maturity:      {default: 30, min: 0, unit: years, doc: The age at which it starts to fruit}
  # Shoots
  shoot_length:  {default: 0.4, min: 0, unit: m, doc: "A level shoot's growth in a year, if nothing holds it back"}
  rise:          {default: 1, min: 0, doc: "An upright one's, over that"}
  stretch:       {default: 0.8, min: 0, doc: How much more rising shoots grow among neighbours}
  hunger:        {default: 0.6, min: 0.1, doc: Shoots shorten with vigour to this power}
  shading:       {default: 0.5, min: 0, doc: And with light to this power}
  youth:         {default: 0.2, min: 0, doc: "And with the trunk's thickness, until that is 14 cm"}
  old_age:       {default: 400, min: 1, unit: years, doc: The age at which they are half as long}
  limb_length:   {default: 0.2, min: 0.02, unit: m, doc: A weaker shoot saves up its growth until it has about this much}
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
  clear_stem:    {default: 1.8, min: 0, unit: m, doc: No bough lasts below this}
  bare_share:    {default: 0.3, min: 0, max: 0.9, doc: "Or below this share of the height, if that is lower"}
  dead_years:    {default: 3, min: 0, unit: years, doc: How long a dead branch of 2 cm stays}
  # Foliage
  leaf_count:    {default: 60, min: 0, unit: 1/m, doc: Leaves along a shoot and on its twigs}
  twig_count:    {default: 12, min: 0, unit: 1/m, doc: Those twigs}
  twig_size:     {default: 0.11, min: 0, unit: m, doc: Their length}
  leaf_years:    {default: 3, min: 1, unit: years, doc: How long a shoot bears leaves}
  deciduous:     {default: true, doc: Whether they fall each autumn}
  shoot_radius:  {default: 0.002, min: 0.0001, unit: m, doc: Of a new shoot}

functions:
  summers(t): floor(t) / 2 + min(t - floor(t), 0.5)
  carbon_for(dry_mass): 0.6 * dry_mass          # Nearly half of it is carbon, and making it burns a quarter more.
  volume(l, r, t): pi * l * r ^ 2 * (1 + t + t ^ 2) / 3
  leaf_cost(n): carbon_for(n * leaf_mass / if(deciduous, 1, leaf_years))       # For a year
  shoot_cost(l): carbon_for(l * grain ^ 2 * (leaf_count * leaf_mass + pi * shoot_radius ^ 2 * wood_density))
  least_reserve(g): 0.01 * g ^ 3                # Enough for a shoot or two, at that grain
conditions:
  flush: floor(time + 0.26) > floor(time - dt + 0.26)                 # True in the tick that takes in the spring
  growing_time: summers(time + 0.26) - summers(time - dt + 0.26)      # The half of each year that follows
  in_leaf: dt > 0.25 or (time + 0.26) % 1 < 0.6
  shown_time: (time + 0.26 + season / 4) % 1

species:
  measured-tree:
    needs: {name: short ticks, that: dt <= 1, because: a tree grows only once in a tick but ages all the while}
    site: {latitude: 52, longitude: 0}
    radiation: {cell: 0.5, plot: plot_side, sky: {light: sky_light, directions: 24}, beam: {light: sun_light, directions: 8}}
    plant: {reserves: 0.03 * grain ^ 3, vigour: 1, thrift: 1, shelter: 0, usual_light: 1, height: 0,
            foot_radius: shoot_radius * grain, ring: 0.002,
            assimilated: 0, respired: 0, to_roots: 0, to_shoots: 0, to_fruit: 0, to_wood: 0}
    limbs:
      wood:
        extends: tree_shoot
        radius: shoot_radius * grain
        leaves: round(leaf_count * grain ^ 2 * length)
        leaf_size: 0.1
        leaf_magnification: leaf_scale
        twigs: twig_count * grain * length
        twig_length: twig_size * grain
        flatness: flat_sprays * (order > 0)
        attributes:
          {borne: leaves, crop: 0, light: 1,      # Its leaves in summer, its fruit's mass, and its share of the sky
           drive: 1, wish: 0, saved: 0,           # Its rank among shoots, the growth that it wants, and that still due
           apex: 1, buds: 6, woken: 0, healed: 0}
    start: {kind: wood, length: 0.25, roll: "uniform(0, 360)", root_flare: 0.5}
    rules:
      - {name: inherit, for: plant, when: age <= dt, set: {thrift: "max(normal(1, variation), 0)"}}
      - {name: sugar, type: photosynthesis, for: wood, rate: "light_response(light, top_rate, 0.045) - 0.025 * top_rate"}
      - {name: sense, for: wood, when: growing_time > 0 and not (flush and dt <= 0.25), set: {light: radiation.sky}}

      # A tree whose lower half gets little light from the side stands among others.
      - name: look round
        for: plant
        when: flush
        let: {side_light: "max(wood.light * (1 + sqrt(abs(1 - wood.radiation.bright_y ^ 2))) where wood.above_ground < plant.height / 2)"}
        set: {height: max(wood.above_ground where not wood.dead), shelter: "(height > 1) * clamp((1 - side_light) / 0.6, 0, 1)",
              usual_light: "mix(1, max(wood.light), tolerance)"}

      - name: wake buds
        for: wood
        when: flush and not dead
        let:
          lit: min(light / plant.usual_light, 1)
          young: if(order == 0, trunk_buds, branching * sqrt(drive)) * if(apex, 1, lower_buds)
          ready: if(wounds > healed, 3, if(age < 1.5, young, late_buds) * min(lit / bud_light, 1) ^ 2)
          of_age: min(plant.foot_radius / 0.07, 1) ^ youth / (1 + (plant.age / old_age) ^ 5)
          lean: mix(1, rise, max(heading_y, 0) ^ 3) * (1 + stretch * plant.shelter * max(heading_y, 0))
        set:
          woken: min(floor(ready + uniform(0, 1)), buds)
          wish: shoot_length * drive * lean * lit ^ shading * plant.thrift * of_age
          apex: apex and wounds == 0

      - name: budget
        type: carbon
        for: wood
        when: flush
        gain: 0.379 * plant.thrift * assimilation * growing_time            # From µmol/s to kg a year
        root_share: root_share
        upkeep: (not dead) * upkeep * 2 * growing_time * pi * length * (radius ^ 2 - max(radius - 0.02, 0) ^ 2)
        reserve: 2 * leaf_cost(borne) + least_reserve(grain) * (level == 1)
        shoots: (not dead) * shoot_cost(wish * (apex + woken * side_drive))
        hunger: hunger
        fruit: (plant.age > maturity) * fruiting * light * leaf_cost(borne)
        pipes: pipe_area * leaf_mass * borne
        exponent: if(order == 0, stem_exponent, pipe_exponent)
        wood_cost: carbon_for(wood_density)

      - name: die back
        type: dieback
        for: wood
        when: flush
        balance: earned - max(toll * plant.usual_light, 1) * leaf_cost(borne)
        spared: order == 0 or age < 1.5 or wounds > healed
        doomed: (apex or (parent.order == 0 and parent.has_next)) and parent.above_ground < min(clear_stem, bare_share * plant.height)
        stays: dead_years * sqrt(radius / 0.01)
      - {name: weather, for: wood, when: dead, set: {young_bark: "#6b635a", colour: "#736b61", leaves: 0, borne: 0, twigs: 0}}

      # An apex extends its axis, and the woken buds start new ones.
      - name: grow
        for: wood
        when: flush and not dead and (apex or woken > 0)
        let:
          unit: limb_length * grain
          span: wish * plant.vigour ^ hunger
          due: apex * (above_ground > 0.15) * (saved + span)
          pieces: if(due > 0.85 * unit, ceil(due / (1.8 * unit)), 0)
          sides: floor(woken * min(2 * span * side_drive / unit, 1) + uniform(0, 1))
          flat: flat_sprays * (order > 0)
          stray: crookedness * if(order == 0, min(0.3 + 2 * (1 - drive), 1), 1)
        set: {buds: buds - sides, apex: apex and pieces == 0, saved: due * (pieces == 0), healed: wounds}
        sprout:
          - {kind: wood, repeat: pieces, apex: index == pieces - 1, length: "due / pieces * uniform(0.75, 1.25)",
             drive: "if(order == 0, mix(drive, mix(dominance, 1, plant.shelter), 0.1), mix(drive, light, recovery))",
             roll: 137.5 * (order == 0), turn: "normal(0, stray)", pitch: "normal(0, stray) * (1 - 0.7 * flat)"}
          - {kind: wood, count: sides, lateral: has_next or apex or index > 0,
             let: {forks: chance(forking * drive * (1 - 0.4 * plant.shelter))},
             length: "max(span * side_drive, unit / 2) * uniform(0.8, 1.2)",
             drive: "if(forks, 1, drive * side_drive * uniform(0.85, 1.15))",
             roll: "if(order == 0, 360 * index / woken + 137.5 * buds + normal(0, 12),
                       90 + 180 * (index + level) + (1 - flat) * uniform(-180, 180))",
             pitch: "normal(branch_angle * if(forks, 0.7, 1), 8)"}
      - {name: seek light, type: tropism, for: wood, towards: radiation, strength: light_seeking * (order > 0)}
      - {name: feel gravity, type: tropism, for: wood, towards: up, face_up: order > 0,
         strength: "if(order == 0, leader * drive ^ 4, upright * drive ^ 2)"}

      - name: bear leaves
        for: wood
        when: flush and not dead
        let: {count: (apex or age < leaf_years - 0.5) * round(leaf_count * grain ^ 2 * length)}
        set: {leaves: count, borne: count, twigs: "if(count == 0 and radius > 0.005, 0, twigs)"}
        else: {when: deciduous and not in_leaf, set: {leaves: 0}}

      # For this spring's shoots, and for the leaves that older ones renew.
      - name: pay
        for: plant
        when: flush
        let:
          new: sum(carbon_for(wood.leaves * leaf_mass + volume(wood.length, wood.radius, wood.taper) * wood_density) where wood.age == 0)
          cost: new + sum(leaf_cost(wood.leaves) where wood.age > 0 and (deciduous or wood.apex))
        set: {reserves: reserves - cost, to_shoots: to_shoots + cost,
              foot_radius: max(wood.radius), ring: "mix(ring, max(wood.radius) - foot_radius, 0.25)"}
      - {name: die, for: plant, remove: plant,
         when: "flush and (reserves < 0 or ring < min(0.04 * foot_radius, least_ring * sqrt(0.1 / foot_radius)))"}

      - {name: sag, type: bend, for: wood, when: order > 0 and not dead, load: 2.5 * leaf_mass * leaves + crop,
         stiffness: "stiffness / (1 - reaction_wood * min(radius / 0.005, 1))"}
      - {name: dress, type: distribute, for: wood, when: deciduous,
         set: {leaves_turned: smoothstep((shown_time - 0.35) / 0.15), leaves_shown: "(shown_time < 0.6) * min(0.4 + 4 * shown_time, 1)"}}

plants: {species: measured-tree}
