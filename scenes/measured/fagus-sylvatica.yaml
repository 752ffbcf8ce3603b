title: Beech, held to measurements
description: Smooth grey boughs end in flat sprays, which bear deep shade and cast it. It extends measured-tree.
include: measured-tree
until: years
params:
  years: {default: 50, min: 0, doc: Length of the run}

species:
  fagus-sylvatica:
    extends: measured-tree
    params:
      {top_rate: 8, root_share: 0.5, upkeep: 4, least_ring: 0.00052, toll: 3, tolerance: 0.9, leaf_mass: 0.0001,
       wood_density: 585, pipe_area: 0.0022, pipe_exponent: 2.6, maturity: 50,
       shoot_length: 0.325, rise: 1.47, stretch: 0.65, hunger: 0.83, shading: 0.4, youth: 0.17,
       branching: 1.1, trunk_buds: 2.5, lower_buds: 1, late_buds: 0.06, bud_light: 0.4, side_drive: 0.6, forking: 0.1,
       recovery: 0.05, dominance: 0.8, branch_angle: 50, flat_sprays: 0.9, crookedness: 8, leader: 0.3, upright: 0.06,
       light_seeking: 0.05, reaction_wood: 0.7, sprouting: 0.6,
       leaf_count: 75, twig_count: 14, twig_size: 0.14, shoot_radius: 0.0015}
    look: {bark: smooth, bark_colour: "#77766b"}
    limbs:
      wood:
        colour: "#85837a"
        young_bark: "#54463a"
        bark_bands: 0.12
        leaf_size: 0.075
        leaf_breadth: 0.62
        leaf_widest: 0.48
        leaf_angle: 50
        leaf_droop: 12
        leaf_colour: "#4d8430"
        autumn_colour: "#c06a22"

plants: {species: fagus-sylvatica}
