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

view: {eye: [75, 150, 235], target: [4, 2, -28]}
extrude:
  every: 60
  speed: 0.16
  centred: true
  height: h / 12
  colour: mix("#f1efe8", "#c8231a", min(a / 3, 1))

plants: {species: straight-anabaena}
