title: Roots turn towards a spring, and drink from it
ticks: 500
params:
  spring_x: 3.5
  pull: {default: 0.3, min: 0, doc: How strongly roots turn towards water}

soil: {cell: 0.5, spring: [spring_x, -4, 0]}

species:
  seedling:
    limbs:
      root: {length: 0.2, radius: 0.03, attributes: {thirst: 4, drunk: 0, reach: 0}}
    start: {kind: root, pitch: 180, radius: 0.07}
    rules:
      - name: extend
        when: age == 1 and reach < 28
        sprout:
          - {kind: root, reach: reach + 1, radius: 0.96 * radius, roll: "uniform(0, 360)", turn: "uniform(0, 18)"}
          - {kind: root, reach: reach + 7, radius: 0.55 * radius, roll: "uniform(0, 360)", turn: 65,
             lateral: true, chance: "if(order < 2, 0.35, 0)"}
      - name: seek water     # a newborn limb has no place yet, so it goes by what its parent senses
        type: tropism
        towards: [parent.soil.wetter_x, parent.soil.wetter_y, parent.soil.wetter_z]
        strength: pull * min(level / 8, 1)
      - name: turn corky
        when: age >= 30
        set: {thirst: 0, colour: bark}

plants: {species: seedling, count: 3, layout: row, spacing: 1.5}
measures:
  drunk: {sum: drunk}
  mean_x: {mean: x}
