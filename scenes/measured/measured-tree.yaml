title: A tree that lives on its carbon, which the measured species extend
description: >
  Leaves make sugar, which pays for upkeep, and then for reserves, shoots, fruit and wood. Branches that do not pay
  die. Lengths are in metres, masses in kilograms and time in years; a whole number of years is midsummer.
calendar: {start: 2000-06-21, unit: year}
until: years
params:
  years:         {default: 30, min: 0, doc: Length of the run}
  season:        {default: summer, choices: [summer, autumn, winter, spring], doc: How pictures show a whole year}
  leaf_scale:    {group: Detail, default: 1, min: 1, doc: "Leaves are drawn together, in sprays so many leaves across"}
  grain:         {default: 1, min: 1, max: 4, doc: "Makes limbs so many times longer, and far fewer, for large woods"}
  sky_light:     {group: Light, default: 210, min: 0, unit: µmol/m²/s, doc: "The growing season's mean, over day and night"}
  sun_light:     {default: 160, min: 0, unit: µmol/m²/s, doc: The same for the direct beam}
  plot_side:     {default: 0, min: 0, unit: m, doc: "Light wraps round a square of this side, unless it is 0"}
  top_rate:      {group: Carbon, default: 10, min: 0, unit: µmol/m²/s, doc: A leaf's photosynthesis in strong light}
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
  shoot_length:  {group: Shoots, default: 0.4, min: 0, unit: m, doc: "A level shoot's growth in a year, if nothing holds it back"}
  rise:          {default: 1, min: 0, doc: "An upright one's, over that"}
  stretch:       {default: 0.8, min: 0, doc: How much more rising shoots grow among neighbours}
  hunger:        {default: 0.6, min: 0.1, doc: Shoots shorten with vigour to this power}
  shading:       {default: 0.5, min: 0, doc: And with light to this power}
  youth:         {default: 0.2, min: 0, doc: "And with the trunk's thickness, until that is 14 cm"}
  old_age:       {default: 400, min: 1, unit: years, doc: The age at which they are half as long}
  limb_length:   {default: 0.2, min: 0.02, unit: m, doc: A weaker shoot saves up its growth until it has about this much}
  branching:     {group: Branching, default: 1.2, min: 0, doc: Buds that wake at the end of last year's shoot}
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
  sprouting:     {default: 1, min: 0, doc: "How freely cuts wake buds; at 0 only on leafy side shoots, as in a conifer"}
  leaf_count:    {group: Foliage, default: 60, min: 0, unit: 1/m, doc: Leaves along a shoot and on its twigs}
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
  boost(s): max(1 - s, 0.1) ^ -0.3                # Of shoots, when that share of the roots has lost its crown
  woodiness(r): 1 - min(shoot_radius * grain / r, 1)
  leaf_room(): round(leaf_count * grain ^ 2 * length)
  is_cut(): wounds > healed
  is_headed(): wounds > healed and not has_next
conditions:
  flush: floor(time + 0.26) > floor(time - dt + 0.26)                 # True in the tick that takes in the spring
  growing_time: summers(time + 0.26) - summers(time - dt + 0.26)      # The half of each year that follows
  midsummer: dt <= 0.25 and floor(time + 0.001) > floor(time - dt + 0.001)
  in_summer_leaf: growing_time > 0 and not (flush and dt <= 0.25)
  in_leaf: dt > 0.25 or (time + 0.26) % 1 < 0.6
  shown_time: (time + 0.26 + season / 4) % 1

species:
  measured-tree:
    needs: {name: short ticks, that: dt <= 1, because: a tree grows only once in a tick but ages all the while}
    site: {latitude: 52, longitude: 0}
    radiation: {cell: 0.5, plot: plot_side, sky: {light: sky_light, directions: 24}, beam: {light: sun_light, directions: 8}}
    plant:
      {reserves: 0.03 * grain ^ 3, vigour: 1, thrift: 1, shelter: 0, usual_light: 1, height: 0, bare: 0,
       foot_radius: shoot_radius * grain, ring: 0.002, extension: 0, sap_seen: 0,
       crown: 0, lost: 0, spare_roots: 0,         # In leaves: those it has, those cut off, and those its roots could still serve
       surplus: 0, shorn: 0, missing: 0,          # Shares: of its roots that are spare, and of this year's leaves cut and eaten
       assimilated: 0, respired: 0, to_roots: 0, to_shoots: 0, to_fruit: 0, to_wood: 0, to_insects: 0}
    limbs:
      wood:
        extends: tree_shoot
        radius: shoot_radius * grain
        leaves: leaf_room()
        leaf_size: 0.1
        leaf_magnification: leaf_scale
        twigs: twig_count * grain * length
        twig_length: twig_size * grain
        flatness: flat_sprays * (not leading)
        attributes:
          {borne: leaves, crop: 0, light: 1,      # Its leaves in summer, its fruit's mass, and its share of the sky
           drive: 1, wish: 0, saved: 0,           # Its rank among shoots, the growth that it wants, and that still due
           apex: 1, buds: 6, woken: 0,
           leading: 0, tied: 0, rising: 0,        # It is part of a trunk; it is held fast; it turns up year by year
           healed: 0, released: 0, spurt: 0}      # Wounds that it has answered; its water shoots to come, and their length
    start: {kind: wood, length: 0.25, leading: 1, roll: "uniform(0, 360)", root_flare: 0.5}
    rules:
      - {name: inherit, for: plant, when: age <= dt, set: {thrift: "max(normal(1, variation), 0)"}}
      - {name: sugar, type: photosynthesis, for: wood, rate: "light_response(light, top_rate, 0.045) - 0.025 * top_rate"}

      - name: trim
        for: wood
        when: is_cut()
        set: {borne: "min(borne, leaf_room())", leaves: "min(leaves, leaf_room())",
              assimilation: "assimilation * min(leaf_room() / max(borne, 1), 1)"}
      # A cut leaves roots without the leaves that they served. In summer, they soon begin to die back.
      - name: take stock
        for: plant
        let:
          loss: max(crown - sum(wood.borne), 0)
          spare: spare_roots + loss * 0.25 ^ max(0.5 - (time - dt + 0.26) % 1, 0)
        set: {crown: sum(wood.borne), lost: lost + loss, shorn: "mix(shorn, 1, loss / max(crown, 1))",
              spare_roots: spare, surplus: "spare / max(spare + sum(wood.borne), 1)"}
      # In a long tick, insects get no turn to move on to the newest shoots. They would, once the others are stripped.
      - name: spread damage
        for: wood
        when: deciduous and dt > 0.25 and age < 1.5 * dt and leaves == borne
        let: {left: "1 - (sum(wood.borne - wood.leaves where wood.age > 1.5 * dt) / max(sum(wood.borne where wood.age > 1.5 * dt), 1)) ^ 4"}
        set: {leaves: leaves * left, assimilation: assimilation * left}
      # Shoots and wood grow for the leaves that a tree has had in the summer, not for those that were eaten.
      - {name: miss leaves, for: plant, when: in_summer_leaf,
         set: {missing: "min(missing + 2 * growing_time * sum(wood.borne - wood.leaves) / max(crown, 1), 1)"}}
      - {name: sense, for: wood, when: in_summer_leaf, set: {light: radiation.sky},
         else: {when: flush and plant.surplus > 0, set: {light: "mix(light, radiation.sky, plant.surplus)"}}}

      # A tree whose lower half gets little light from the side stands among others. Lost sap counts as lost leaves do.
      - name: look round
        for: plant
        when: flush
        let:
          side_light: max(wood.light * (1 + sqrt(abs(1 - wood.radiation.bright_y ^ 2))) where wood.above_ground < plant.height / 2)
          drunk: to_insects - sap_seen
          stock: max(reserves + 0.379 * thrift * sum(wood.assimilation) * growing_time * (1 - root_share), 1e-9)
          top: max(wood.above_ground where not wood.dead)
          top_if_uncut: (surplus > 0) * (1 - surplus ^ 2) * (height + shoot_length * vigour)
        set: {height: top, shelter: "(height > 1) * clamp((1 - side_light) / 0.6, 0, 1)",
              usual_light: "mix(1, max(wood.light), tolerance)", bare: "bare_share * max(top, top_if_uncut)",
              sap_seen: to_insects, missing: "mix(missing, 1, drunk / (drunk + stock))"}

      # A tip holds back the buds below it. Where a thin shoot has been headed, its last bud becomes the tip.
      - name: wake buds
        for: wood
        when: flush and not dead
        let:
          lit: min(light / plant.usual_light, 1)
          tip: if(is_headed(), radius < 0.01 and (sprouting > 0 or borne > 0 and not leading), apex)
          young: if(leading, trunk_buds, branching * sqrt(drive)) * if(tip, if(is_headed(), min(length / limb_length / grain, 1), 1), lower_buds)
          ready: (plant.crown > 0) * if(age < 1.5, young, late_buds) * min(lit / bud_light, 1) ^ 2
          of_age: min(plant.foot_radius / 0.07, 1) ^ youth / (1 + (plant.age / old_age) ^ 5)
          lean: mix(1, rise, max(heading_y, 0) ^ 3) * (1 + stretch * plant.shelter * max(heading_y, 0))
          fed_by_stump: is_headed() * 3 * plant.surplus * woodiness(radius) * plant.vigour ^ 2
          after_injury: (1 - plant.missing) ^ hunger * boost(plant.surplus) * (1 + fed_by_stump)
        set:
          woken: min(floor(ready + uniform(0, 1)), buds)
          wish: shoot_length * drive * lean * lit ^ shading * plant.thrift * of_age * after_injury
          apex: tip

      # Dormant buds make water shoots: most where the tip has gone, and the more the thicker the wood is.
      - name: release buds
        for: wood
        when: flush and not dead and sprouting > 0 and (plant.surplus > 0 or is_cut())
        let:
          lit: mix(min(light / plant.usual_light, 1), 1, plant.surplus ^ 2)
          below_heading: next.wounds > next.healed and not next.has_next
          freedom: if(is_headed(), 1, if(is_cut(), 0.05, if(below_heading, 0.3, 0.003 * plant.surplus)))
        set:
          released: sprouting * freedom * lit * ((radius / shoot_radius / grain) ^ 0.7 - 1)
          spurt: shoot_length * rise * plant.thrift * lit ^ shading * min(plant.foot_radius / 0.07, 1) ^ 0.15 * (1 + 2 * plant.surplus ^ 0.5)
      # They take over a part of the growth that was cut away.
      - name: ration buds
        for: wood
        when: flush and released > 0
        let:
          freed: plant.extension * (0.17 * plant.surplus + 0.43 * plant.surplus ^ 8)
          share: min(freed / max(sum(wood.released * wood.spurt), 1e-9), 1)
        set: {released: "max(floor(released * share + uniform(0, 1)), is_headed() and not apex)"}

      - name: budget
        type: carbon
        for: wood
        when: flush
        # Spare roots keep their part of the reserves. In a tick of a year, what was cut off has earned nothing.
        let: {held: "min(if(dt > 0.25, 0.7 * plant.surplus, 1.1 * max(plant.surplus, plant.shorn)), 0.9)"}
        gain: 0.379 * plant.thrift * assimilation * growing_time            # From µmol/s to kg a year
        root_share: root_share
        upkeep: (not dead) * upkeep * 2 * growing_time * pi * length * (radius ^ 2 - max(radius - 0.02, 0) ^ 2)
        reserve: 2 * leaf_cost(borne) + shoot_cost(released * spurt) + (least_reserve(grain) + held * max(plant.reserves, 0)) * (level == 1)
        shoots: (not dead) * shoot_cost(wish * (apex + woken * side_drive))
        hunger: hunger
        fruit: (plant.age > maturity) * fruiting * light * leaf_cost(borne)
        pipes: pipe_area * leaf_mass * borne * (1 - plant.missing)
        exponent: if(leading, stem_exponent, pipe_exponent)
        wood_cost: carbon_for(wood_density)

      - name: die back
        type: dieback
        for: wood
        when: flush
        balance: earned - max(toll * plant.usual_light, 1) * leaf_cost(borne)
        spared: order == 0 or age < 1.5 or released > 0
        doomed: not (leading or tied) and (apex or (parent.leading and parent.has_next)) and parent.above_ground < min(clear_stem, plant.bare)
        stays: dead_years * sqrt(radius / 0.01)
      - {name: weather, for: wood, when: dead, set: {young_bark: "#6b635a", colour: "#736b61", leaves: 0, borne: 0, twigs: 0}}

      # An apex extends its axis, and the woken buds start new ones.
      - name: grow
        for: wood
        when: flush and not dead and (apex or woken > 0)
        let:
          unit: limb_length * grain * boost(plant.surplus)
          span: wish * plant.vigour ^ hunger
          due: apex * (leading or above_ground > 0.15) * (saved + span)
          pieces: if(due > 0.85 * unit, ceil(due / (1.8 * unit)), 0)
          sides: floor(woken * min(2 * span * side_drive / unit, 1) + uniform(0, 1))
          flat: flat_sprays * (not leading)
          stray: crookedness * if(leading, min(0.3 + 2 * (1 - drive), 1), 1)
        set: {buds: buds - sides, apex: apex and pieces == 0, saved: due * (pieces == 0)}
        sprout:
          - {kind: wood, repeat: pieces, apex: index == pieces - 1, length: "due / pieces * uniform(0.75, 1.25)",
             leading: leading, drive: "if(leading, mix(drive, mix(dominance, 1, plant.shelter), 0.1), mix(drive, light, recovery))",
             roll: 137.5 * leading, turn: "normal(0, stray)", pitch: "normal(0, stray) * (1 - 0.7 * flat)"}
          - {kind: wood, count: sides, lateral: has_next or apex or index > 0 or wounds > 0,
             let: {forks: chance(forking * drive * (1 - 0.4 * plant.shelter))},
             length: "max(span * side_drive, unit / 2) * uniform(0.8, 1.2)",
             drive: "if(forks, 1, drive * side_drive * uniform(0.85, 1.15))",
             roll: "if(leading, 360 * index / woken + 137.5 * buds + normal(0, 12),
                       90 + 180 * (index + level) + (1 - flat) * uniform(-180, 180))",
             pitch: "normal(branch_angle * if(forks, 0.7, 1), 8)"}
      # Water shoots come first to the reserves. Those from a thick trunk spread out as trunks of their own.
      - name: sprout
        for: wood
        when: flush and (spurt > 0 or is_cut())
        let:
          unit: limb_length * grain
          span: spurt * clamp(0.5 * plant.reserves / max(sum(shoot_cost(wood.released * wood.spurt)), 1e-9), 0, 1)
          pieces: max(round(span / (1.4 * unit)), 1)
          stool: leading and is_headed() and radius > 0.015
          rises: woodiness(radius) * (not stool)
          rank: if(stool, 0.85, mix(drive, 1, woodiness(radius)))
          girth: shoot_radius * grain * sqrt(boost(plant.surplus))
        set: {released: 0, spurt: 0, healed: wounds, buds: "max(buds - released, 0)"}
        sprout:
          kind: wood
          count: floor(released * min(span / unit, 1) + uniform(0, 1))
          let:
            aside: has_next or apex or index > 0
            leads: stool or (leading and not aside)
            piece: max(span, unit) / pieces * uniform(0.7, 1.2)
          lateral: aside
          roll: 137.5 * (index + level) + normal(0, 15)
          pitch: normal(if(stool, 12 + 55 * index / released, if(aside, branch_angle, 15)), 6)
          <<: &water_shoot {length: piece, radius: girth, leading: leads, drive: rank, rising: rises}
          apex: pieces == 1
          sprout: {<<: *water_shoot, kind: wood, repeat: pieces - 1, apex: index == pieces - 2, roll: 137.5, turn: "normal(0, crookedness / 3)"}
      - {name: seek light, type: tropism, for: wood, towards: radiation, strength: light_seeking * (not leading)}
      - {name: feel gravity, type: tropism, for: wood, towards: up, face_up: not leading,
         strength: "if(leading, leader * drive ^ 4, upright * drive ^ 2)"}

      # With no leader left, the highest side branch becomes one. It turns up while it is thin, as water shoots do.
      - name: take the lead
        for: wood
        when: flush and plant.lost > 0 and lateral and parent.leading and not (dead or tied or leading)
              and count(wood where wood.leading and wood.apex and not wood.dead) == 0
        take: {highest: parent.above_ground + radius}
        set: {leading: 1, drive: 1, rising: 1}
      - {name: follow, type: distribute, for: wood, when: flush and parent.leading and not (lateral or leading),
         set: {leading: 1, drive: 1, rising: 1}}
      - {name: rise, type: tropism, for: wood, towards: up, when: flush and rising > 0 and heading_y < 0.9 and not (tied or dead),
         strength: "rising * min(0.005 / radius, 0.6)"}

      - name: bear leaves
        for: wood
        when: flush and not dead
        let: {count: (apex or age < leaf_years - 0.5) * leaf_room()}
        set: {leaves: "if(deciduous or apex, count, min(leaves, count))", borne: count, twigs: "if(count == 0 and radius > 0.005, 0, twigs)"}
        else: {when: deciduous and not in_leaf, set: {leaves: 0}}

      # For this spring's shoots, and for the leaves that older ones renew.
      - name: pay
        for: plant
        when: flush
        let:
          new: sum(carbon_for(wood.leaves * leaf_mass + volume(wood.length, wood.radius, wood.taper) * wood_density) where wood.age == 0)
          cost: new + sum(leaf_cost(wood.leaves) where wood.age > 0 and (deciduous or wood.apex))
          gained: max(sum(wood.borne) - crown, 0)
        set: {reserves: reserves - cost, to_shoots: to_shoots + cost, extension: sum(wood.length where wood.age == 0),
              foot_radius: max(wood.radius), ring: "mix(ring, max(wood.radius) - foot_radius, 0.25)", shorn: 0, missing: 0,
              crown: sum(wood.borne), lost: "max(lost - gained, 0)", spare_roots: "floor(max(spare_roots - gained, 0) / 2)"}

      # A shoot that has lost most of its leaves in spring makes some anew.
      - {name: pay again, for: plant, when: midsummer and deciduous,
         let: {cost: "sum(leaf_cost(round(0.7 * wood.borne) - wood.leaves) where wood.leaves < 0.5 * wood.borne)"},
         set: {reserves: reserves - cost, to_shoots: to_shoots + cost}}
      - {name: leaf again, for: wood, when: midsummer and deciduous and leaves < 0.5 * borne, set: {leaves: round(0.7 * borne)}}

      # A tree that has been cut back needs only the ring that its crown can make.
      - {name: die, for: plant, remove: plant,
         when: "flush and (reserves < 0 or crown == 0 or
                ring < min(0.04 * foot_radius, least_ring * sqrt(0.1 / foot_radius)) * (crown / (crown + lost)) ^ 2)"}

      - {name: sag, type: bend, for: wood, when: not (leading or tied or dead), load: 2.5 * leaf_mass * leaves + crop,
         stiffness: "stiffness / (1 - reaction_wood * min(radius / 0.005, 1))"}
      - {name: dress, type: distribute, for: wood, when: deciduous,
         set: {leaves_turned: smoothstep((shown_time - 0.35) / 0.15), leaves_shown: "(shown_time < 0.6) * min(0.4 + 4 * shown_time, 1)"}}

plants: {species: measured-tree}
