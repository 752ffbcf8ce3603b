title: English oak, held to measurements
description: A few massive, crooked boughs carry a broad crown of lobed leaves. It extends measured-tree.
include: measured-tree
until: years
params:
  years: {default: 50, min: 0, doc: Length of the run}

species:
  quercus-robur:
    extends: measured-tree
    params:
      {top_rate: 10, root_share: 0.48, upkeep: 6, least_ring: 0.00085, toll: 2.8, tolerance: 0.3, leaf_mass: 0.00025,
       wood_density: 570, pipe_area: 0.00128, pipe_exponent: 2.55, maturity: 40,
       shoot_length: 0.45, rise: 1.27, stretch: 0.55, hunger: 0.76, youth: 0.3, limb_length: 0.22,
       branching: 1.2, trunk_buds: 3, late_buds: 0.06, side_drive: 0.67, forking: 0.14, recovery: 0.04,
       dominance: 0.88, branch_angle: 60, crookedness: 19, leader: 0.25, upright: 0.08, light_seeking: 0.1,
       stiffness: 10e9, reaction_wood: 0.6, clear_stem: 2, bare_share: 0.33, dead_years: 4,
       leaf_count: 60, twig_count: 12, twig_size: 0.11}
    look: {bark: furrowed, bark_colour: "#6a6154", leaf_stalk: 0.05}
    limbs:
      wood:
        colour: "#5c5145"
        young_bark: "#4f4234"
        bark_furrows: 0.9
        leaf_size: 0.1
        leaf_breadth: 0.6
        leaf_widest: 0.62
        leaf_lobes: 4.5
        leaf_lobe_depth: 0.5
        leaf_colour: "#456f28"
        autumn_colour: "#b0702a"

plants: {species: quercus-robur}
