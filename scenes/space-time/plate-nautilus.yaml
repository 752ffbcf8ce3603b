title: A nautilus shell
description: >
  Plate 5 of the paper on extrusion. The shell is the record of its own edge: a ring that widens as it moves
  along a logarithmic spiral, and lays down pigment in waves.

include: nautilus
until: 1500
params:
  whorls:   {default: 1.6, min: 0.2, max: 4, doc: Turns of the spiral in the run}
  widening: {default: 3.2, min: 1.1, max: 6, doc: How many times wider each is than the last}

species:
  shell-ring:
    extends: shell-edge
    start:
      kind: edge_cell
      repeat: m + 1
      turn: if(index == 0, -90 + 180 / (m + 1), 360 / (m + 1))
      sigma: mix(sigma_min, sigma_max, 2 * min(index, m - index) / m)

view: {eye: [22, 8, -9], target: [0, 3.4, -0.5], bearing: 120}
extrude:
  blend: true
  colour: mix("#f3ead6", "#8a3d1c", smoothstep(a / a_pigment - 0.5))
  path:
    - 0
    - 4.6 + 1.1 * widening ^ (whorls * (time / 1500 - 1)) * cos(360 * whorls * (time / 1500 - 1) + 235)
    - 1.1 * widening ^ (whorls * (time / 1500 - 1)) * sin(360 * whorls * (time / 1500 - 1) + 235)
  scale: widening ^ (whorls * (time / 1500 - 1)) * 20 / ((m + 1) * dx)

plants: {species: shell-ring}
