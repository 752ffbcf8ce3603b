title: Apple, held to measurements
description: Long shoots build a low, wide crown, and the spurs along them bear the fruit. It extends measured-tree.
include: measured-tree
until: years
params:
  years: {default: 20, min: 0, doc: Length of the run}

species:
  malus-domestica:
    extends: measured-tree
    params:
      {top_rate: 12, root_share: 0.55, upkeep: 15, toll: 3.5, leaf_mass: 0.00015, wood_density: 600, pipe_area: 0.003,
       pipe_exponent: 2.35, fruiting: 3, maturity: 4,
       shoot_length: 0.45, rise: 0.9, stretch: 0.5, hunger: 1, limb_length: 0.16,
       branching: 0.6, trunk_buds: 2, lower_buds: 0.7, side_drive: 0.7, forking: 0.2, recovery: 0.08, dominance: 0.45,
       branch_angle: 55, crookedness: 13, leader: 0.12, upright: 0.1, light_seeking: 0.05, stiffness: 4e9,
       clear_stem: 1,
       leaf_count: 75, twig_count: 18, leaf_years: 5, shoot_radius: 0.0025}
    limbs:
      wood:
        colour: "#6e6054"
        young_bark: "#5b4030"
        bark_radius: 0.03
        bark_furrows: 0.45
        bark_bands: 0.25
        twig_length: 0.04
        twig_angle: 70
        leaf_size: 0.08
        leaf_breadth: 0.58
        leaf_lobes: 12
        leaf_lobe_depth: 0.08
        leaf_colour: "#4f8530"
        autumn_colour: "#b9a636"

plants: {species: malus-domestica}
