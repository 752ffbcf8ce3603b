title: Scots pine, held to measurements
description: Whorls of boughs end in tufts with three years of needles, and the crown rounds with age. It extends measured-tree.
include: measured-tree
until: years
params:
  years: {default: 45, min: 0, doc: Length of the run}

species:
  pinus-sylvestris:
    extends: measured-tree
    params:
      {top_rate: 10, root_share: 0.47, upkeep: 2, least_ring: 0.0005, toll: 4.2, leaf_mass: 0.000018,
       wood_density: 420, pipe_area: 0.00046, pipe_exponent: 2.45, maturity: 20,
       shoot_length: 0.27, rise: 2.1, stretch: 0.5, hunger: 1.6,
       branching: 2, trunk_buds: 5, lower_buds: 0, late_buds: 0, bud_light: 0.6, side_drive: 0.6, forking: 0.03,
       recovery: 0.02, dominance: 0.85, branch_angle: 58, flat_sprays: 0.5, crookedness: 9, leader: 0.6, upright: 0.15,
       light_seeking: 0.05, stiffness: 6e9, reaction_wood: 0.7, clear_stem: 3, dead_years: 8,
       leaf_count: 2200, twig_count: 14, leaf_years: 3, deciduous: false, shoot_radius: 0.003}
    limbs:
      wood:
        colour: "#85573d"
        young_bark: "#a86f42"
        bark_radius: 0.12
        bark_furrows: 0.75
        twig_length: 0.14
        twig_angle: 40
        twig_droop: -15
        needles: true
        leaf_size: 0.055
        leaf_breadth: 0.027
        leaf_angle: 45
        leaf_colour: "#436b48"

plants: {species: pinus-sylvestris}
