title: A compound leaf, extruded in space-time
description: Plate 3 of the paper on extrusion. The tips trace smooth curves, although apices keep dividing.

include: compound-leaf
dt: 0.05
until: 6.5
view: {eye: [33, 19, 9], target: [0, 6, -7], bearing: 80}
extrude: {speed: 2.6, colour: 'mix("#3f7d33", "#c9dc62", min(order / 3, 1))'}
plants: {species: compound-leaf}
