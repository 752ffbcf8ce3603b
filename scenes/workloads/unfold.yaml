title: "One tree that doubles in every tick (workload: everything is new)"
ticks: steps
params:
  steps: {default: 18, min: 0, doc: Length of the run}

species:
  unfolding:
    limbs:
      internode: {extends: stem, taper: 0.707}
      apex: {attributes: {size: 100}}
    start: {kind: apex, radius: 15}
    rules:
      - name: fork
        for: apex
        become: internode
        set: {length: size, colour: bark}
        sprout:
          - {kind: apex, lateral: true, turn: 30, twist: 137, size: 0.8 * size, radius: 0.707 * radius}
          - {kind: apex, lateral: true, turn: -30, twist: 137, size: 0.8 * size, radius: 0.707 * radius}

plants:
  - species: unfolding
