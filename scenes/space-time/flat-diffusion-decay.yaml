title: Diffusion and decay, as a picture in space-time
description: The row of cells lies across, and time runs towards the viewer.

include: diffusion-decay
dt: 2
until: 400
view: {colour_by: u, eye: [0, 285, 20], target: [0, 0, -62]}
extrude: {centred: true}
plants: {species: row, at: [0, 0.5, 0]}
