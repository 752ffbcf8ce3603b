title: A compound leaf, extruded in space-time
description: Plate 3 of the paper on extrusion. The tips trace smooth curves, although apices keep dividing.

include: compound-leaf
dt: 0.05
until: 6.5
view: {eye: [23, 17, 20], target: [1, 6, -5], bearing: 60}
extrude: {speed: 2.6, colour: 'mix("#3f7d33", "#c9dc62", min(order / 3, 1))'}
plants: {species: compound-leaf}
