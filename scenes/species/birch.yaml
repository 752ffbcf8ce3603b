title: A silver birch
description: A slender white trunk, steep boughs, and a light crown of small leaves on hanging twigs. It extends tree.
include: tree
until: years
params:
  years: {default: 28, min: 0, doc: Length of the run}

species:
  birch:
    extends: tree
    params:
      {growth: 3, trunk_reach: 15, bough_reach: 6, crown_taper: 0.5, branch_reach: 0.65, stretching: 0.35,
       bough_angle: 50, top_angle: 30, branch_angle: 50, crookedness: 6, upright: 0.02, branching: 0.28,
       hanging_order: 3, hanging: 0.8, clear_trunk: 3, opacity: 0.7, shade_tolerance: 0.09, leaf_count: 7,
       twig_radius: 0.005, bough_rate: 0.28, lifespan: 40, seedling_light: 0.5, upkeep: 650,
       pipe_exponent: 2.1}
    look: {bark: papery, old_bark: furrowed, old_colour: "#45403a", old_radius: 0.1, old_height: 3, leaf_length: 0.06, leaf_stalk: 0.4}
    limbs:
      wood:
        colour: "#f4f1e8"
        young_bark: "#4a3028"
        bark_radius: 0.035
        bark_furrows: 0
        bark_bands: 0.95
        leaf_size: 0.19 * leaf_scale
        leaf_breadth: 0.75
        leaf_widest: 0.34
        leaf_lobes: 9
        leaf_lobe_depth: 0.15
        leaf_angle: 50
        summer_leaf: "#78a63a"
        autumn_leaf: "#f0c830"
        spring_leaf: "#b0d455"

plants:
  - species: birch
