title: Anabaena and its heterocysts, extruded in space-time
description: >
  Plate 6 of the paper on extrusion. Height is the inhibitor, and red is the activator. A new heterocyst
  appears wherever the filament has grown far enough from the others.

include: anabaena-activator
dt: 0.05
until: 1200

species:
  straight-anabaena:
    extends: anabaena
    rules:
      - {name: coil, set: {turn: 'if(has_parent, 0, -90)'}}

view: {eye: [170, 190, 290], target: [5, -8, -45]}
extrude:
  every: 60
  speed: 0.2
  centred: true
  height: min(h, 30) / 2
  colour: mix("#f1efe8", "#c8231a", min(a / 3, 1))

plants: {species: straight-anabaena}
