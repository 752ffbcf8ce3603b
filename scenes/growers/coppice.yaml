title: An oak stool, cut on a rotation
description: >
  Each felling leaves the roots and their reserves, and dormant buds on the stool make the next crop of poles. The
  light wraps round, so the stool stands as in the middle of a coppice.
include: quercus-robur
until: years
params:
  years:        {default: 38, min: 0, doc: Length of the run}
  first_cut:    {default: 12, min: 1, unit: years, doc: The age at which the seedling tree is felled}
  rotation:     {default: 10, min: 1, unit: years, doc: The time between fellings}
  stool_height: {default: 0.15, min: 0.05, unit: m, doc: At 2 it is a pollard}
  plot_side:    {default: 3.5, min: 0, unit: m, doc: The distance between stools}

species:
  stool:
    extends: quercus-robur
    plant: {standing: 0, harvest: 0}
    rules:
      - {name: measure, before: trim, for: plant, set: {standing: "sum(volume(wood.length, wood.radius, wood.taper))"}}
      - {name: fell, before: trim, type: prune, times: first_cut + 0.5, every: rotation, shape: {where: y < stool_height}}
      - {name: stack, before: trim, for: plant, set: {harvest: "harvest + standing - sum(volume(wood.length, wood.radius, wood.taper))"}}

plants: {species: stool}

measures:
  height: {max: above_ground, unit: m}
  poles: {count: leading and apex and not dead, doc: Living upright stems}
  harvest: {sum: harvest, for: plant, unit: m³, doc: All wood felled so far}
  reserves: {sum: reserves, for: plant, unit: kg of carbon}
