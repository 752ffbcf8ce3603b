title: Continuous growth, events and diffusion
dt: 0.25
ticks: 12
species:
  shoot:
    limbs:
      limb: {attributes: {u: 0}}
    start: {kind: apex, length: 0.5, u: 1}
    rules:
      - name: extend
        type: continuous
        for: apex
        rate: {length: 2 * length * (1 - length / 2)}
        events:
          - when: length >= 1
            become: stem
            sprout: {kind: apex, length: 0.5, turn: 10}
      - {name: spread, type: diffusion, substance: u, diffusivity: 0.5}
      - {name: swell, set: {radius: 0.05 + u}}
