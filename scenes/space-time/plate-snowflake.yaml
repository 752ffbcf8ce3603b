title: The snowflake curve, extruded in space-time
description: Plate 1 of the paper on extrusion. Time runs towards the viewer.

include: koch-growing
ticks: steps
extrude: {speed: 0.035, colour: 'mix("#9cc4ee", "#f6f8fb", time / steps)'}
plants: {species: koch-growing, at: [0, 0.02, 0]}
