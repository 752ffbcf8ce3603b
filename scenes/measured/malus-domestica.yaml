title: Apple, held to measurements
description: Long shoots build a low, wide crown, and the spurs along them bear the fruit. It extends measured-tree.
include: measured-tree
until: years
params:
  years:      {default: 20, min: 0, doc: Length of the run}
  fruit_set:  {default: 0.2, min: 0, max: 1, doc: The greatest chance that a spur in full light bears an apple}
  apple_mass: {default: 0.15, min: 0.001, unit: kg, doc: "Of one fresh apple in a full crop; in a light one, up to 45% more"}

functions:
  # What each of n apples comes to. They share what the tree has put by for them.
  apple_size(n): apple_mass * 1.45 / (1 + 0.45 * n * apple_mass / max(plant.for_fruit, 1e-9))
  fruit_cost(fresh_mass): carbon_for(fresh_mass / 6)          # A sixth of an apple is dry matter.
conditions:
  picking: floor(time + 0.66) > floor(time - dt + 0.66)       # True in the tick that takes in the end of autumn
  ripeness: (shown_time < 0.6) * smoothstep(shown_time / 0.3)

species:
  malus-domestica:
    extends: measured-tree
    needs: {that: grain <= 1.5, because: so small a tree would have too few limbs to live}
    params:
      {top_rate: 12, root_share: 0.5, upkeep: 15, toll: 2.9, leaf_mass: 0.00015, wood_density: 600, pipe_area: 0.003,
       pipe_exponent: 2.45, fruiting: 0, maturity: 4,
       shoot_length: 0.43, rise: 0.9, stretch: 0.5, hunger: 1.1, youth: 0, limb_length: 0.16,
       branching: 0.6, trunk_buds: 2, lower_buds: 0.7, late_buds: 0.04, side_drive: 0.7, forking: 0.2, recovery: 0.08,
       dominance: 0.45, branch_angle: 55, crookedness: 13, leader: 0.12, upright: 0.1, light_seeking: 0.05,
       stiffness: 4e9, clear_stem: 1,
       leaf_count: 85, twig_count: 18, twig_size: 0.04, leaf_years: 5, shoot_radius: 0.0025}
    plant: {for_fruit: 0, past_crops: 0, picked: 0, harvest: 0}
    look: {bark: scaly, leaf_stalk: 0.3, fruit_cavity: 0.35}
    limbs:
      wood:
        colour: "#6e6054"
        young_bark: "#5b4030"
        bark_radius: 0.03
        bark_furrows: 0.45
        bark_bands: 0.25
        twig_angle: 70
        leaf_size: 0.08
        leaf_breadth: 0.58
        leaf_lobes: 12
        leaf_lobe_depth: 0.08
        leaf_colour: "#4f8530"
        autumn_colour: "#b9a636"
      pome: {extends: fruit, radius: 0, stalk: 0.03, elongation: 0.92, sepals: 0, sepal_colour: bark, attributes: {mass: 0}}
    rules:
      # If fruit has been thinned or cut off, the tree gets back what that would have taken.
      - name: pick
        before: look round
        for: plant
        when: picking
        let: {mass: count(pome) * apple_size(count(pome)), paid: past_crops + fruit_cost(mass)}
        set: {picked: count(pome), harvest: mass, reserves: reserves + to_fruit - paid, to_fruit: paid, past_crops: paid}
      - {name: drop fruit, after: pick, for: pome, when: picking, remove: limb}

      # Spurs fruit from their second year, as far as the budget for fruit and what is left of the reserves allow.
      # Fewer do on upright, vigorous wood, and after hard pruning.
      - name: put by
        after: pay
        for: plant
        when: flush
        let: {budgeted: to_fruit - past_crops}
        set: {for_fruit: "(budgeted + 0.6 * (1 - surplus) * max(reserves - least_reserve(grain), 0)) / fruit_cost(1)",
              reserves: reserves + budgeted, to_fruit: past_crops}
      - name: set fruit
        after: put by
        for: wood
        when: flush and leaves > 0 and age > 1.5 and plant.age > maturity
        let:
          affordable: plant.for_fruit / apple_mass / max(sum(wood.twigs * wood.light where wood.leaves > 0 and wood.age > 1.5), 1)
          calm: (1 - plant.surplus) * (1 - 0.5 * drive * max(heading_y, 0) ^ 2)
        sprout: {kind: pome, count: "floor(twigs * light * min(fruit_set * calm, affordable) + uniform(0, 1))",
                 lateral: true, roll: "uniform(0, 360)", turn: 90,
                 colour: "mix(rgb(0.8, 0.08, 0.08), rgb(0.75, 0.4, 0.15), uniform(0, 1) ^ 3)"}
      - name: fill fruit
        after: set fruit
        for: plant
        when: flush
        let: {cost: fruit_cost(count(pome) * apple_size(count(pome)))}
        set: {reserves: reserves - cost, to_fruit: to_fruit + cost}

      - {name: swell, before: sag, type: distribute, for: pome,
         set: {mass: apple_size(count(pome)), radius: 0.036 * ripeness * (apple_size(count(pome)) / 0.15) ^ (1 / 3)}}
      - {name: weigh, after: swell, type: gather, for: wood, set: {crop: sum(children.mass)}}
      - {name: hang fruit, type: tropism, for: pome, towards: [0.1, -1, 0]}

plants: {species: malus-domestica}
