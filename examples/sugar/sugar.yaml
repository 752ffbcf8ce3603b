title: Twigs make sugar for a while, and it spreads through the tree
ticks: 1500
view: {colour_by: sugar}
params:
  trees: 4

species:
  tree:
    limbs:
      twig: {extends: stem, radius: 0.12, attributes: {sugar: 0}}
    start: {kind: twig}
    rules:
      - name: fork
        when: children == 0 and level < 6
        sprout: {kind: twig, count: 2, roll: 90 + 180 * index, turn: "uniform(20, 35)",
                 length: 0.8 * length, radius: 0.7 * radius}
      - name: share
        type: share
        attribute: sugar
        makes: if(level == 6 and age >= 1 and age <= 20, 100, 0)

plants: {species: tree, count: trees, layout: row, spacing: 4}
measures:
  sugar: {sum: sugar}
  least: {min: sugar}
