title: An English oak
description: A short, massive trunk, crooked boughs as long as it is tall, and lobed leaves in clumps. It extends tree.
include: tree
until: years
params:
  years: {default: 45, min: 0, doc: Length of the run}

species:
  oak:
    extends: tree
    params:
      {growth: 2.2, apical_control: 0.5, trunk_reach: 7.5, bough_reach: 16, crown_taper: 0.25,
       branch_reach: 0.6, internode: 0.4, bough_angle: 85, top_angle: 50, branch_angle: 60, crookedness: 19,
       upright: 0.04, branching: 0.17, clear_trunk: 2.4, opacity: 0.55, shade_tolerance: 0.03, leaf_count: 7,
       twig_radius: 0.009, spreading: 2, stretching: 0.9, bough_rate: 0.4, twigginess: 3.2,
       seedling_light: 0.15, upkeep: 400, pipe_exponent: 1.9}
    look: {leaf_length: 0.11, leaf_stalk: 0.05}
    limbs:
      wood:
        colour: "#5c5145"
        young_bark: "#4f4234"
        bark_furrows: 0.9
        leaf_size: 0.3 * leaf_scale
        leaf_breadth: 0.62
        leaf_widest: 0.62
        leaf_lobes: 4.5
        leaf_lobe_depth: 0.5
        summer_leaf: "#4a7529"
        autumn_leaf: "#b0702a"
        spring_leaf: "#9cb441"

plants:
  - species: oak
