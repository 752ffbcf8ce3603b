title: Apple, held to measurements
description: Long shoots build a low, wide crown, and the spurs along them bear the fruit. It extends measured-tree.
include: measured-tree
until: years
params:
  years:      {default: 20, min: 0, doc: Length of the run}
  fruit_set:  {default: 0.2, min: 0, max: 1, doc: The greatest chance that a spur in full light bears an apple}
  apple_mass: {default: 0.15, min: 0.001, unit: kg, doc: Of one fresh apple}

conditions:
  ripeness: (shown_time < 0.6) * smoothstep(shown_time / 0.3) * (apple_mass / 0.15) ^ (1 / 3)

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
      pome: {extends: fruit, radius: 0.036 * ripeness, stalk: 0.03, elongation: 0.92, sepals: 0, sepal_colour: bark}
    rules:
      - {name: drop fruit, before: wake buds, for: pome, when: flush or not in_leaf, remove: limb}

      # Spurs fruit from their second year, as far as what is left of the reserves allows.
      - name: set fruit
        after: pay
        for: wood
        when: flush or not in_leaf
        let:
          all_spurs: sum(wood.twigs * wood.light where wood.leaves > 0 and wood.age > 1.5)
          affordable: 0.6 * max(plant.reserves - least_reserve(grain), 0) / carbon_for(apple_mass / 6) / max(all_spurs, 1)
          spurs: (leaves > 0 and age > 1.5 and plant.age > maturity) * twigs
          apples: floor(spurs * light * min(fruit_set, affordable) + uniform(0, 1))
        set: {crop: apples * apple_mass}
        sprout: {kind: pome, count: apples, lateral: true, roll: "uniform(0, 360)", turn: 90,
                 colour: "mix(rgb(0.8, 0.08, 0.08), rgb(0.75, 0.4, 0.15), uniform(0, 1) ^ 3)"}

      # A sixth of an apple is dry matter.
      - name: fill fruit
        after: set fruit
        for: plant
        when: flush
        let: {cost: carbon_for(sum(wood.crop) / 6)}
        set: {reserves: reserves - cost, to_fruit: to_fruit + cost}

      - {name: hang fruit, type: tropism, for: pome, towards: [0.1, -1, 0]}
      - {name: ripen, for: pome, set: {radius: 0.036 * ripeness}}

plants: {species: malus-domestica}
