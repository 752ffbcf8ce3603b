title: Four ways to train an apple tree
description: >
  From the left: a spindle, an open vase, an espalier, and a tree that is left alone. All are on a dwarfing rootstock,
  which sends less carbon to wood and more to fruit. They are pruned in winter, and their young shoots in summer.
include: malus-domestica
dt: 0.25
until: years
params:
  years:       {default: 12, min: 0, doc: Length of the run}
  top:         {default: 3, min: 1, unit: m, doc: The height to which the spindle and the vase are held}
  renewals:    {default: 1, min: 0, doc: Thick branches that the spindle loses in a winter}
  fruits_kept: {default: 1, min: 0, doc: On each shoot of the trained trees}
  ground:      {default: 20, min: 1, unit: m², doc: The ground that a tree's light is set against}
conditions:
  in_winter: floor(time + 0.501) > floor(time - dt + 0.501)
  in_summer: floor(time + 0.001) > floor(time - dt + 0.001)
functions:
  from_trunk(): sqrt((x - plant.x) ^ 2 + (z - plant.z) ^ 2)
  # The espalier's eight places are 1, 2, 4 and so on, two to a wire. So their sum shows which are filled.
  place(): 4 ^ clamp(round((parent.above_ground - 0.45) / 0.45), 0, 3) * if(heading_x < 0, 2, 1)
  is_filled(p): floor(sum(wood.arm) / p) % 2
  wood_mass(): wood_density * sum(volume(wood.length, wood.radius, wood.taper))
shapes:
  trellis:
    colour: "#8b8174"
    union:
      - {cylinder: {at: [0.4, 0, -0.05], radius: 0.035, height: 2}}
      - {cylinder: {at: [4.6, 0, -0.05], radius: 0.035, height: 2}}
      - {box: {at: [2.5, 0.5, -0.03], size: [4.2, 0.006, 0.006]}}
      - {box: {at: [2.5, 0.95, -0.03], size: [4.2, 0.006, 0.006]}}
      - {box: {at: [2.5, 1.4, -0.03], size: [4.2, 0.006, 0.006]}}
      - {box: {at: [2.5, 1.85, -0.03], size: [4.2, 0.006, 0.006]}}

species:
  unpruned:
    extends: malus-domestica
    params: {variation: 0, pipe_area: 0.0016, fruiting: 5, fruit_set: 0.5, maturity: 3, trunk_buds: 3, branching: 1, clear_stem: 0.35}
    plant: {standing: 0, prunings: 0, interception: 0, total_harvest: 0}
    rules:
      - {name: absorb, before: trim, type: radiation, for: wood}
      - {name: record light, before: trim, for: plant, when: in_summer,
         set: {interception: sum(wood.absorbed) / (sky_light + sun_light) / ground}}
      - {name: weigh before, before: trim, for: plant, set: {standing: wood_mass(), prunings: prunings * (not in_winter)}}
      - {name: weigh after, before: trim, for: plant, set: {prunings: prunings + standing - wood_mass()}}
      - {name: store, after: pick, for: plant, when: picking, set: {total_harvest: total_harvest + harvest}}

  trained:
    extends: unpruned
    rules:
      - {name: thin fruit, before: fill fruit, type: thin-fruit, keep: fruits_kept}

  # One trunk, with level branches that are replaced before they get thick.
  spindle:
    extends: trained
    rules:
      - {name: stake, before: weigh after, type: tie, for: wood, when: in_winter and level == 1, angle: 0}
      - {name: renew, before: weigh after, type: renew, when: in_winter and radius > 0.012, count: renewals, stub: 0.04}
      - {name: remove uprights, before: weigh after, type: thin, for: wood, when: in_winter and order > 1 and lateral and heading_y > 0.8}
      - {name: tie down, before: weigh after, type: tie, for: wood, when: in_winter and order == 1 and not tied, angle: 80}
      - {name: keep the cone, before: weigh after, type: head, for: wood, keep: 0,
         when: in_winter and (from_trunk() > 1.35 * (1 - y / top) + 0.15 or y > top)}

  # A short trunk, with a few boughs round an open middle.
  vase:
    extends: trained
    rules:
      - {name: stop the trunk, before: weigh after, type: head, for: wood, when: in_winter and level == 1, keep: 0.9}
      - {name: choose boughs, before: weigh after, type: thin, for: wood, when: in_winter and order == 1 and lateral,
         take: {count: "count(wood where wood.order == 1 and wood.lateral) - 5", lowest: radius}}
      - {name: spread, before: weigh after, type: tie, for: wood, when: in_winter and order == 1 and not tied, angle: 52}
      - {name: open the middle, before: weigh after, type: head, for: wood, keep: 0,
         when: in_winter and from_trunk() < 0.7 * (y - 1.1) and not tied}
      - {name: keep the bowl, before: weigh after, type: head, for: wood, keep: 0,
         when: in_winter and (y > top or y < 0.6 * from_trunk())}

  # One arm to each side on each wire. Their side shoots are cut back to spurs.
  espalier:
    extends: trained
    limbs:
      wood: {attributes: {arm: 0}}
    rules:
      - {name: stake, before: weigh after, type: tie, for: wood, when: in_winter and level == 1, angle: 0}
      - {name: choose an arm, before: weigh after, for: wood, when: order == 1 and lateral and not is_filled(place()),
         take: {highest: radius}, set: {arm: place()}}
      - {name: remove rivals, before: weigh after, type: thin, for: wood, when: in_winter and order == 1 and lateral and arm == 0 and is_filled(place())}
      - {name: tie in, before: weigh after, type: tie, for: wood, when: arm > 0, wire: 0.5 + 0.45 * floor(log(arm) / log(4) + 0.1)}
      - {name: stop the arms, before: weigh after, type: head, for: wood, when: in_winter and arm > 0, keep: 2}
      - {name: stop the trunk, before: weigh after, type: head, for: wood, when: in_winter and level == 1, keep: 1.9}
      - {name: spur back, before: weigh after, type: hedge, for: wood, when: in_summer and order > 1, width: 0.5, height: 2.2}
      - {name: shorten, before: weigh after, type: head, for: wood, when: in_summer and order == 2, keep: 0.3}

plants:
  - {species: spindle, at: [-6.5, 0, 0]}
  - {species: vase, at: [-2.5, 0, 0]}
  - {species: espalier, at: [2.5, 0, 0]}
  - {species: unpruned, at: [7.5, 0, 0]}

view: {eye: [1, 3.2, 13], target: [1, 1.5, 0]}

measures:
  interception: {sum: interception, for: plant, by: species, doc: Its leaves' share of the light on its ground in spring}
  fruit: {sum: picked, for: plant, by: species, doc: Apples picked last autumn}
  fruit_mass: {sum: "1000 * harvest / max(picked, 1)", for: plant, by: species, unit: g}
  total_harvest: {sum: total_harvest, for: plant, by: species, unit: kg}
  prunings: {sum: prunings, for: plant, by: species, unit: kg, doc: Dry wood cut off since last winter began}
