title: Norway spruce, held to measurements
description: One leader makes a whorl of boughs each year, and needles stay for seven. It extends measured-tree.
include: measured-tree
until: years
params:
  years: {default: 40, min: 0, doc: Length of the run}

species:
  picea-abies:
    extends: measured-tree
    params:
      {top_rate: 6.5, root_share: 0.42, upkeep: 2, least_ring: 0.00038, variation: 0.09, toll: 1.7, tolerance: 0.6,
       leaf_mass: 0.0000052, wood_density: 380, pipe_area: 0.000295, pipe_exponent: 2.66, stem_exponent: 4.5,
       maturity: 35,
       shoot_length: 0.365, rise: 1.44, stretch: 0.3, hunger: 1.1, shading: 0.9, youth: 0.26,
       branching: 1.8, trunk_buds: 5.5, lower_buds: 0.4, late_buds: 0.2, bud_light: 0.3, side_drive: 0.47, forking: 0,
       recovery: 0, branch_angle: 80, flat_sprays: 0.9, crookedness: 3, leader: 0.8, upright: 0.05, light_seeking: 0,
       stiffness: 6e9, reaction_wood: 0.92, clear_stem: 2, bare_share: 0.16, dead_years: 6, sprouting: 0,
       leaf_count: 7500, twig_count: 24, twig_size: 0.22, leaf_years: 7, deciduous: false, shoot_radius: 0.002}
    look: {bark: scaly, bark_colour: "#63564a"}
    limbs:
      wood:
        colour: "#6b4c3b"
        young_bark: "#4a3d2a"
        bark_furrows: 0.5
        bark_bands: 0.35
        twig_length: twig_size * grain * if(leading, 0.4, 1)
        twig_droop: 28 * (not leading)
        needles: true
        leaf_size: 0.018
        leaf_breadth: 0.068
        leaf_colour: "#2f5a33"

plants: {species: picea-abies}
