title: A fan of internodes, each longer the more it points up
description: Visual models of plant development, section 8.3.4.

ticks: steps
params:
  fan_angle:   {default: 10, doc: The turn from one to the next}
  upward_gain: {default: 0.5, min: -1, max: 1, doc: What an upright one gains in length}
  steps:       {default: 37, min: 0, doc: Length of the run}

species:
  fan:
    limbs:
      generator: {extends: bud, radius: 0.03}
      internode: {extends: stem, taper: 0.4}
      apex: {radius: 0.025}
    start: {kind: generator}
    rules:
      - name: emit
        for: generator
        sprout: {kind: apex, lateral: true, turn: fan_angle * (tick - 1)}

      - name: extend
        for: apex
        become: internode
        set: {length: 1 + upward_gain * heading_y}

plants:
  - species: fan
