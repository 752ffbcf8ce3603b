title: A field of 200,000 seedlings, each of one limb
ticks: 3
species:
  seedling:
    start: {kind: stem}
    rules:
      - set: {length: length * 1.1}
plants: {species: seedling, count: 200000, layout: grid, spacing: 1}
