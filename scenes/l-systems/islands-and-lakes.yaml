title: Mandelbrot's islands and lakes, growing smoothly
description: >
  Visualization of developmental processes by extrusion in space-time, section 5.2. A segment F(a, d, j) splits
  into six, and starts two rectangles on invisible branches. Those grow about their centres for m steps, and
  then all 18 segments split again. Try it with --extrude.

ticks: steps
params:
  m:     {default: 10, min: 1, doc: Steps of growth between splits}
  steps: {default: 22, min: 0, doc: Length of the run}

species:
  islands-and-lakes:
    limbs:
      segment: {extends: module, radius: 0.002, colour: "#27548a"}
    rules:
      - name: grow
        type: productions
        kinds: {F: segment}
        angle: 90
        # P is a sixth of a side. R is a rectangle, which f(a, d, j) enters from its centre.
        axiom: -F(1, 1, m)
        productions: |
          F(a, d, j) : j >= m -> P(d/6) P(d/6) [+ f(d/4) - R(d/6)] P(d/6) P(d/6) [- f(d/4) + R(d/6)] P(d/6) P(d/6)
          F(a, d, j) -> F(max(a, d * (j + 1) / m), d, j + 1)
          f(a, d, j) : j < m -> f(d * (j + 1) / m, d, j + 1)
        decomposition: |
          P(d) -> F(d, d, 0)
          R(d) -> f(0, d, 0) + f(0, d/2, 0) +
            F(0, d, 0) F(0, d, 0) + F(0, d, 0) + F(0, d, 0) F(0, d, 0) + F(0, d, 0)

plants:
  - species: islands-and-lakes
