title: A Norway spruce
description: >
  One leader with a whorl of boughs each year, which make a dark cone of flat, evergreen sprays. It extends tree,
  with a way of branching of its own.
include: tree
until: years
params:
  years: {default: 30, min: 0, doc: Length of the run}

species:
  spruce:
    extends: tree
    params:
      {growth: 2.5, trunk_reach: 15.5, bough_reach: 5, branch_reach: 0.4, internode: 0.3, stretching: 0.3,
       branching: 0, clear_trunk: 0.9, crookedness: 3, opacity: 0.28, shade_tolerance: 0.012, leaf_years: 7,
       leaf_count: 4, deciduous: false, twig_radius: 0.006, seedling_light: 0.1, upkeep: 800,
       pipe_exponent: 2.15, crown_taper: 1, longest_shoot: 2, branch_angle: 48, bough_angle: 95, top_angle: 55}
    look: {bark: scaly, bark_colour: "#63564a", needles: true, leaf_length: 0.022}
    limbs:
      wood:
        colour: "#6b4c3b"
        young_bark: "#5a452c"
        bark_furrows: 0.5
        bark_bands: 0.35
        leaf_size: 0.4 * leaf_scale
        leaf_breadth: 0.36
        leaf_widest: 0.5
        leaf_lobes: 14
        leaf_lobe_depth: 0.8
        leaf_angle: 38
        leaf_droop: 10
        summer_leaf: "#356236"
    without: [seek light, feel gravity, heal]
    rules:
      - name: grow
        for: shoot
        when: bud_burst and light > 0 and not has_next
        let:
          left: max(reach + (order == 0) * stretching * max(bole - clear_trunk, 0), 0)
          pace: min(vigour, longest_shoot) * if(order == 0, 1, 0.3)
          tip: (above_ground > 0.3 or order == 0) * floor(min(pace + uniform(0, 1), left / internode))
          bough: bough_reach * min(left / trunk_reach, 1) ^ crown_taper + internode
          sides: if(tip == 0 or above_ground < clear_trunk, 0, if(order == 0, 6, if(order < 3, 2, 0)))
        sprout:
          # A bough sags from the trunk, and lifts its tip.
          - {kind: shoot, repeat: tip, reach: reach - (index + 1) * internode,
             roll: "if(order == 0, 77, 0)", pitch: "if(order == 1, if(reach > 1.2, 3, -9), if(order > 1, 8, 0))",
             turn: "normal(0, crookedness * min(order, 1))"}
          - {kind: shoot, count: sides * (order == 0), lateral: true, reach: "bough * uniform(0.85, 1.1) - internode",
             roll: "60 * index + normal(0, 10)",
             pitch: "mix(top_angle, bough_angle, sqrt(min(left / trunk_reach, 1))) + normal(0, 4)"}
          - {kind: shoot, count: sides * (order > 0), lateral: true, reach: branch_reach * left,
             turn: "(2 * index - 1) * normal(branch_angle, 6)", pitch: "normal(15, 10)"}

plants:
  - species: spruce
