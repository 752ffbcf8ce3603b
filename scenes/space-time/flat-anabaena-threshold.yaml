title: A growing Anabaena filament, as a picture in space-time
description: Time runs towards the viewer. Heterocysts are yellow, and other cells are lighter the more of the compound they have.

include: anabaena-threshold
until: 575

species:
  straight-anabaena:
    extends: anabaena
    rules:
      - {name: coil, set: {turn: 'if(has_parent, 0, -90)'}}

view: {eye: [0, 520, 40], target: [0, 0, -112]}
extrude:
  centred: true
  colour: if(kind == heterocyst, yellow, mix("#0f3f47", "#a8e0c0", log(max(c / c_min, 1)) / log(c_max / c_min)))

plants: {species: straight-anabaena, at: [0, 0.5, 0]}
