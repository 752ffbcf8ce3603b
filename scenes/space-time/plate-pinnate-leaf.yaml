title: A pinnate leaf, extruded in space-time
description: Plate 4 of the paper on extrusion. Each pair of leaflets starts later, and expands faster than it spreads.

include: pinnate-leaf
dt: 0.05
until: 9
view: {eye: [35, 27, 31], target: [1, 9.5, -7], bearing: 60}
extrude: {speed: 2.6, colour: 'if(kind == leaflet, "#6fae3e", "#c7b56a")'}
plants: {species: pinnate-leaf}
