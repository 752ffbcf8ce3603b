title: Silver birch, held to measurements
description: A quick, slender pioneer with white bark, rising boughs and hanging twigs. It extends measured-tree.
include: measured-tree
until: years
params:
  years: {default: 35, min: 0, doc: Length of the run}

species:
  betula-pendula:
    extends: measured-tree
    params:
      {top_rate: 13, root_share: 0.57, upkeep: 5, least_ring: 0.00098, toll: 3, leaf_mass: 0.00008, wood_density: 510,
       pipe_area: 0.0023, pipe_exponent: 2.45, maturity: 15,
       shoot_length: 0.435, rise: 1.52, stretch: 0.88, hunger: 0.98, youth: 0.22, old_age: 60, limb_length: 0.25,
       branching: 1.5, trunk_buds: 2, lower_buds: 0.8, late_buds: 0.05, side_drive: 0.65, forking: 0.04,
       recovery: 0.03, dominance: 0.95, branch_angle: 42, crookedness: 7, leader: 0.35, upright: 0.15,
       light_seeking: 0.05, stiffness: 9e9, reaction_wood: 0.85, dead_years: 2,
       leaf_count: 130, twig_count: 8, twig_size: 0.25, shoot_radius: 0.0013}
    look: {bark: papery, old_bark: furrowed, old_colour: "#45403a", old_radius: 0.1, old_height: 3, leaf_stalk: 0.4}
    limbs:
      wood:
        colour: "#e6e2d6"
        young_bark: "#4a3029"
        bark_radius: 0.035
        bark_bands: 0.85
        twig_angle: 30
        twig_droop: 55
        flatness: 0.7
        leaf_size: 0.05
        leaf_breadth: 0.78
        leaf_widest: 0.34
        leaf_lobes: 12
        leaf_lobe_depth: 0.12
        leaf_colour: "#63963a"
        autumn_colour: "#e0b630"
    rules:
      # Strong shoots rise, and weak ones hang.
      - name: feel gravity
        type: tropism
        for: wood
        let: {hangs: order > 1 and drive < 0.55}
        towards: [0, "if(hangs, -1, 1)", 0]
        strength: if(leading, leader, if(hangs, 0.6, upright * drive))
        face_up: not leading

plants: {species: betula-pendula}
