title: One side of the snowflake curve, growing smoothly
description: >
  Visualization of developmental processes by extrusion in space-time, section 5.1. A segment F(a, d) has the
  length a, and splits once that has reached its target d. Try it with --extrude.

ticks: steps
params:
  m:     {default: 10, min: 1, doc: Steps of growth between splits}
  steps: {default: 27, min: 0, doc: Length of the run}

species:
  koch-growing:
    limbs:
      segment: {extends: module, radius: 0.003, colour: "#27548a"}
    rules:
      - name: grow
        type: productions
        kinds: {F: segment}
        angle: 60
        axiom: -(90) F(1, 1)
        productions: |
          F(a, d) : abs(a - d) < 1e-9 * d -> F(a/2, d/3) + F(0, d/3) - - F(0, d/3) + F(a/2, d/3)
          F(a, d) : a > d -> F(a - d / (2 * m), d)
          F(a, d) : a < d -> F(a + d / m, d)

plants:
  - species: koch-growing
