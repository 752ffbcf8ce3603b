title: Light, variation, bookings, seeds and deaths
ticks: 12
params: {pace: 1}
terrain: x / 5
light: {cell: 0.5}
species:
  sapling:
    limbs:
      woody_stem: {length: 0.4 * pace, leaves: 2, attributes: {light: 1}}
    start: {kind: woody_stem}
    rules:
      - {name: light, type: light}
      - name: fork
        when: age == 2 and level < 5 and light > 0.3
        sprout: {kind: woody_stem, count: 2, roll: 90, turn: normal(25 - 50 * index, 5)}
      - {name: shed, when: age > 4 and children == 0 and light < 0.5, remove: branch}
      - {name: thicken, type: pipes}
      - {name: sow, type: seeding, when: level == 1 and age == 5, distance: uniform(1, 3), clearance: 0.5}
plants:
  - {species: sapling, count: 5, layout: scatter, spacing: 1, time: 2 * index, until: 4 + 5 * index,
     params: {pace: uniform(0.8, 1.2)}}
