title: A hectare in which birch comes first, and beech and spruce overtake it
description: >
  Birches take an open field. Beeches and spruces come up in their shade, tolerate it, and in the end grow through them.
  These are the measured species, at a coarser grain.
include: [betula-pendula, fagus-sylvatica, picea-abies]
until: years
params:
  years:      {default: 100, min: 0, doc: Length of the run}
  trees:      {default: 800, min: 4, doc: Trees that come up; 800 fill a hectare}
  grain:      {default: 3, min: 1, max: 4, doc: "Makes limbs so many times longer, and far fewer"}
  leaf_scale: {default: 5, min: 1, doc: "Leaves are drawn together, in sprays so many leaves across"}
  plot_side:  {default: 100 * sqrt(trees / 800), min: 1, unit: m, doc: Of the square that they fill}

radiation: {cell: 1, plot: plot_side, sky: {light: sky_light, directions: 24}, beam: {light: sun_light, directions: 8}}

plants:
  - {species: betula-pendula, count: round(0.35 * trees), layout: scatter, area: plot_side}
  - {species: {fagus-sylvatica: 1, picea-abies: 1}, count: round(0.65 * trees), layout: scatter, area: plot_side, time: "floor(uniform(2, 6))"}

measures:
  trees: {count: 1, for: plant, by: species}
  height: {max: height, for: plant, by: species, unit: m}
  leaf_area: {sum: radiation.leaf_area, by: species, unit: m²}
