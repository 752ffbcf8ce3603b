title: Islands and lakes, extruded in space-time
description: Plate 2 of the paper on extrusion. Each rectangle starts as a point, on an invisible branch.

include: islands-and-lakes
ticks: steps
extrude: {speed: 0.05, colour: 'mix("#e2b659", "#5fa8c9", min(order / 2, 1))'}
plants: {species: islands-and-lakes, at: [0, 0.45, 0]}
