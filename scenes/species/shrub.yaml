title: A hazel
description: A shrub of many straight rods from one stool, with broad, soft leaves down to the ground. It extends tree.
include: tree
until: years
params:
  years: {default: 12, min: 0, doc: Length of the run}
  rods:  {default: 14, min: 1, doc: Stems from the ground}

species:
  shrub:
    extends: tree
    params:
      {trunk_reach: 3.4, bough_reach: 1.1, crown_taper: 0.3, branch_reach: 0.55, internode: 0.2,
       stretching: 0.1, bough_angle: 60, top_angle: 40, crookedness: 8, leader: 0.04, branching: 0.3,
       clear_trunk: 0.3, opacity: 0.3, shade_tolerance: 0.02, leaf_count: 4, twig_radius: 0.004,
       bough_rate: 0.3, lifespan: 30, seedling_light: 0.2, upkeep: 15, pipe_exponent: 2.4}
    look: {bark: smooth, leaf_length: 0.1}
    limbs:
      wood:
        colour: "#857058"
        young_bark: "#77593a"
        bark_radius: 0.02
        bark_furrows: 0
        bark_bands: 0.3
        leaf_size: 0.14 * leaf_scale
        leaf_breadth: 0.85
        leaf_widest: 0.52
        leaf_lobes: 10
        leaf_lobe_depth: 0.12
        leaf_angle: 70
        summer_leaf: "#5f9a35"
        autumn_leaf: "#d8ae35"
    start: {kind: shoot, count: rods, lateral: false, roll: 137.5 * index, turn: 55 * sqrt(index / rods),
            reach: "trunk_reach * uniform(0.7, 1.1)"}

plants:
  - species: shrub
