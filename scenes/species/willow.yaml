title: A weeping willow
description: Arching boughs, from which long yellow whips of narrow leaves hang to the ground. It extends tree.
include: tree
until: years
params:
  years: {default: 26, min: 0, doc: Length of the run}

species:
  willow:
    extends: tree
    params:
      {growth: 3, apical_control: 0.48, trunk_reach: 7.5, bough_reach: 11.5, crown_taper: 0.2,
       branch_reach: 0.65, bough_angle: 65, top_angle: 40, branch_angle: 45, crookedness: 9, upright: 0,
       branching: 0.2, internode: 0.4, clear_trunk: 2.2, opacity: 0.3, shade_tolerance: 0.03, leaf_count: 4,
       twig_radius: 0.006, spreading: 1, bough_rate: 0.4, upkeep: 500, pipe_exponent: 1.75}
    look: {leaf_length: 0.12, leaf_stalk: 0.05}
    limbs:
      wood:
        colour: "#6a5d4a"
        young_bark: "#b5a345"
        bark_furrows: 0.9
        leaf_size: 0.36 * leaf_scale
        leaf_breadth: 0.17
        leaf_angle: 25
        leaf_droop: -10
        summer_leaf: "#93b34e"
        autumn_leaf: "#d9c54a"
        spring_leaf: "#c4d65e"
      whip: {extends: foliage, length: 0.5, radius: 0.004, taper: 1, light: 0.5}
    rules:
      - name: weep
        after: grow
        for: shoot
        when: bud_burst and order > 1 and children == 0 and reach < internode and above_ground > 3 and age < 1.5
        sprout: {kind: whip, chance: 0.5, reach: "uniform(0.45, 0.95) * above_ground",
                 turn: "uniform(20, 50)", roll: "uniform(0, 360)"}

      - name: lengthen whips
        after: weep
        for: whip
        when: bud_burst and not has_next and reach > 1.5 and above_ground > 2
        sprout: {kind: whip, repeat: 3, reach: reach - (index + 1) * length, turn: "normal(0, 3)", roll: 137.5}

      - {name: hang, type: tropism, after: lengthen whips, for: whip, towards: down, strength: 0.9}

plants:
  - species: willow
