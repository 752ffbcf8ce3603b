title: An apple tree
description: A low, open, spreading crown, with blossom in spring and fruit from summer to autumn. It extends tree.
include: tree
until: years
params:
  years:     {default: 20, min: 0, doc: Length of the run}
  fruit_set: {default: 0.1, min: 0, max: 1, doc: The chance that a spur in full light bears an apple}

conditions:
  ripeness: if(time_of_year < 0.35, 1, smoothstep((time_of_year - 0.8) / 0.2))

species:
  apple:
    extends: tree
    params:
      {growth: 2.4, apical_control: 0.47, trunk_reach: 2.4, bough_reach: 4.8, crown_taper: 0.2,
       branch_reach: 0.6, internode: 0.17, bough_angle: 80, top_angle: 50, branch_angle: 55, crookedness: 15,
       upright: 0.05, branching: 0.24, clear_trunk: 1, opacity: 0.25, shade_tolerance: 0.06, leaf_count: 6,
       twig_radius: 0.005, spreading: 1.2, bough_rate: 0.45, twigginess: 2, upkeep: 100, pipe_exponent: 2.15}
    look: {bark: scaly, leaf_length: 0.08, leaf_stalk: 0.3, fruit_radius: 0.038, fruit_cavity: 0.35}
    limbs:
      wood:
        colour: "#6e6054"
        young_bark: "#5b4030"
        bark_radius: 0.03
        bark_furrows: 0.45
        bark_bands: 0.25
        leaf_size: 0.125 * leaf_scale
        leaf_breadth: 0.6
        leaf_lobes: 12
        leaf_lobe_depth: 0.08
        summer_leaf: "#558c30"
        autumn_leaf: "#b9a636"
        spring_leaf: "#ffdde6"
      pome: {extends: fruit, radius: 0.06 * ripeness, stalk: 0.05, elongation: 0.92, sepals: 0, sepal_colour: bark}
    rules:
      - {name: drop fruit, before: grow, for: pome, when: bud_burst, remove: limb}

      - name: set fruit
        for: shoot
        when: bud_burst and age > 2.5 and not has_next and chance(fruit_set * light)
        sprout: {kind: pome, lateral: true, turn: 90,
                 colour: "mix(rgb(0.8, 0.08, 0.08), rgb(0.75, 0.4, 0.15), uniform(0, 1) ^ 3)"}

      - {name: hang fruit, type: tropism, for: pome, towards: down}

      - name: ripen
        for: pome
        set: {radius: 0.06 * ripeness}

plants:
  - species: apple
