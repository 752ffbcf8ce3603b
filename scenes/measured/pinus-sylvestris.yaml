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
      {top_rate: 10, root_share: 0.495, upkeep: 2, least_ring: 0.0007, variation: 0.08, toll: 3.6, leaf_mass: 0.000018,
       wood_density: 420, pipe_area: 0.00055, pipe_exponent: 2.45, stem_exponent: 3.3, maturity: 20,
       shoot_length: 0.505, rise: 1.62, stretch: 0.45, hunger: 1.63, shading: 1, youth: 0.17, limb_length: 0.14,
       branching: 1.6, trunk_buds: 4.5, lower_buds: 0, late_buds: 0.03, bud_light: 0.6, side_drive: 0.63,
       forking: 0.02, recovery: 0.035, dominance: 0.68, branch_angle: 75, flat_sprays: 0.5, crookedness: 9,
       leader: 1.2, upright: 0.02, light_seeking: 0.02, stiffness: 6e9, reaction_wood: 0.75, clear_stem: 7,
       dead_years: 5, sprouting: 0,
       leaf_count: 2800, twig_count: 20, twig_size: 0.14, leaf_years: 3, deciduous: false, shoot_radius: 0.003}
    look: {bark: scaly, bark_colour: "#bd7b48", old_bark: plated, old_colour: "#66534a", old_radius: 0.07, old_height: 14}
    limbs:
      wood:
        colour: "#7a523e"
        young_bark: "#7d5c3c"
        bark_radius: 0.12
        bark_furrows: 0.75
        twig_angle: 40
        twig_droop: -15
        needles: true
        leaf_size: 0.055
        leaf_breadth: 0.027
        leaf_angle: 45
        leaf_colour: "#436b48"

plants: {species: pinus-sylvestris}
