title: A bush from one production
description: The L-system with which Davison's paper on incremental rules compares its own trees.

ticks: steps
params:
  angle: {default: 25.7, min: 0, max: 90, doc: At which branches leave}
  steps: {default: 4, min: 0, max: 8, doc: Length of the run}

species:
  bush:
    limbs:
      segment: {extends: module}
    rules:
      - name: branch
        type: productions
        kinds: {F: segment}
        angle: angle
        width: 0.3
        axiom: F
        productions: F -> F[-F]F[+F]F

plants:
  - species: bush
