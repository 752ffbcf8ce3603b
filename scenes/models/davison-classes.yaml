title: Davison's saplings, grown by C++ rule classes
description: >
  The rules of the scene davison, as the five small classes in rules/basic.h. They draw their random
  numbers in another order, so the trees differ from that scene's as they would with another seed.

ticks: steps
params:
  trees:          {default: 5, min: 1, doc: Saplings in the row}
  tree_spacing:   {default: 4, min: 0, doc: Distance between them}
  limb_cap:       {default: 256, min: 0, doc: No limb forks once the scene has more limbs than this}
  spawn_age:      {default: 5, min: 0, doc: The age at which a limb forks}
  max_level:      {default: 10, min: 1, doc: Limbs at this level do not fork}
  child_chance:   {default: 0.85, min: 0, max: 1, doc: Chance of each of the two children}
  leaf_chance:    {default: 0.08, min: 0, max: 1, doc: Chance in each tick that a bare twig gains leaves}
  leaf_min_level: {default: 4, min: 1, doc: Lower limbs stay bare}
  browning_steps: {default: 50, min: 0, doc: The age at which a limb is fully brown}
  steps:          {default: 100, min: 0, doc: Length of the run}

species:
  davison-classes:
    limbs:
      branch: {extends: stem, length: 0.5, radius: 0.05, taper: 0.78, colour: shoot_green, leaf_size: 0.5}
    start: {kind: branch}
    rules:
      - {name: lengthen, type: lengthen}
      - {name: thicken, type: thicken}
      - {name: spawn, type: spawn, age: spawn_age, chance: child_chance, max_level: max_level, limb_cap: limb_cap}
      - {name: come into leaf, type: come-into-leaf, age: spawn_age, chance: leaf_chance, min_level: leaf_min_level}
      - {name: turn brown, type: change-colour, age: browning_steps}

plants:
  - {species: davison-classes, count: trees, layout: row, spacing: tree_spacing}
