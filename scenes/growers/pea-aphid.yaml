title: Pea aphids multiply by their life table
description: >
  A bean stem with unlimited sap, at one temperature. The curves pass through a few figures from the life table of
  Meisner and others (2014), as Lucas Nell's gameofclones gives it. By that table the aphids multiply at a rate of
  0.286 a day at 20 °C, and 0.382 at 27 °C.
calendar: {start: 2024-05-01, unit: day}
until: 30
params:
  celsius:  {default: 20, min: 0, max: 27, unit: °C}
  founders: {default: 100, min: 0, doc: Newborn nymphs at the start}
  colony:   {default: true, doc: Whether the aphids on a limb are one object}
functions:
  nymphs_a_day: {points: [[1, 0], [2, 3.2], [3, 5.5], [6, 6.9], [9, 6.2], [15, 1.7], [23, 0]]}
  adult_survival: {points: [[2, 1], [9.5, 0.95], [11.5, 0.86], [19.5, 0.72], [21.5, 0]]}

species:
  bean:
    limbs:
      stem: {length: 0.04, radius: 0.002, colour: shoot_green, twist: 137.5}
      leaf: {length: 0.04, pitch: 60, breadth: 0.65}
    start: {kind: stem, sprout: [{kind: leaf, lateral: true}, {kind: stem, sprout: [{kind: leaf, lateral: true}, {kind: stem}]}]}

insects:
  pea-aphid:
    colony: colony
    strategy: still
    prefers: kind == stem
    shape: aphid
    colour: "#b7d96a"
    stages:
      # Eight days at 20 °C, and five at 27 °C.
      nymph: {development: "max(celsius - 8.33, 0)", lasts: 93.3, survival: 0.9849, size: 0.002}
      adult: {survival: adult_survival(insect.stage_age), fecundity: nymphs_a_day(insect.stage_age), size: 0.004}
    release: {count: founders}

view: {ground: soil}

measures:
  aphids: {count: true, insects: pea-aphid}
  adults: {count: insect.stage == adult, insects: pea-aphid}
