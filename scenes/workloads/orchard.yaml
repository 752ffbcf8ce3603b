title: "An orchard of a thousand trees (workload: growth, then rest)"
seed: 1
ticks: 200
params:
  trees: {default: 1000, min: 0, doc: Trees in the grid}
  max_level: {default: 10, min: 1, max: 14, doc: Limbs at this level do not fork}

species:
  sapling:
    limbs:
      branch:
        extends: stem
        length: 0.5
        radius: 0.05
        attributes: {vigour: 1}
    start: {kind: branch}
    rules:
      - name: lengthen
        for: branch
        when: length < 1
        set: {length: length * 1.1}

      - name: thicken
        when: radius <= 0.25 - 0.05 * level
        set: {radius: radius * 1.05}

      - name: fork
        when: age == 6 and level < max_level
        sprout:
          - {kind: branch, roll: 90, turn: 20, lateral: true, vigour: vigour / 2}
          - {kind: branch, roll: 90, turn: -20}

plants:
  - {species: sapling, count: trees, layout: grid, spacing: 10}
