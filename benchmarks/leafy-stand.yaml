title: A stand of trees with 2,500 leaves each, for timing radiation
description: Its program brings the radiation. Each tree has 250 shoots, and the leaf area index is 2.3.
ticks: 2
params:
  trees: 400
  as_limbs: {default: 0, doc: "Whether each leaf is a limb, instead of a shoot's foliage"}
radiation: {}
species:
  tree:
    limbs:
      trunk: {extends: woody_stem, length: "uniform(2, 4)", radius: 0.1}
      leader: {extends: woody_stem, length: 0.2, radius: 0.06, roll: 137.5}
      shoot:
        extends: woody_stem
        length: 0.2
        radius: 0.005
        leaves: if(as_limbs, 0, 10)
        leaf_size: 0.2
        turn: normal(0, 15)
        pitch: normal(0, 15)
      leaf: {length: 0.2, breadth: 0.54, droop: "uniform(15, 45)", roll: "uniform(0, 360)", pitch: "uniform(40, 80)"}
    start: {kind: trunk, sprout: {kind: leader, repeat: 25}}
    rules:
      - for: leader
        when: tick == 1
        sprout: {kind: shoot, lateral: true, pitch: "uniform(40, 90)", sprout: {kind: shoot, repeat: 9}}
      - {for: shoot, when: as_limbs and tick == 2, sprout: {kind: leaf, count: 10, lateral: true}}
      - {type: radiation}
plants: {species: tree, count: trees, layout: grid, spacing: 4}
