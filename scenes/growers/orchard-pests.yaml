title: Aphids and ladybirds on apple, with and without a spray
description: >
  Green apple aphids hatch on two young trees in April 2025, and ladybirds are released on both. The tree on the right
  is also sprayed, which kills both. The ladybird larvae's appetite is that measured by Papanikolaou and others (2011)
  for the 14-spot, and the aphids multiply at most 2.7-fold in a week. The other figures, and the weather, are made up.
include: malus-domestica
calendar: {start: 2018-06-21, unit: year}
dt: 1 / 52
until: 2026-06-21
params:
  eggs:        {default: 400, min: 0, doc: Aphid eggs on each tree}
  ladybirds:   {default: 8, min: 0, doc: Adults released on each tree}
  release_day: {default: 150, min: 1, max: 365, doc: The day of 2025 on which they are released}
  spray_day:   {default: 165, min: 1, max: 365, doc: The day of 2025 on which one tree is sprayed}
  spray_kills: {default: 0.95, min: 0, max: 1, doc: The share of the insects that it kills}
  colonies:    {default: true, doc: Whether the aphids on a shoot are one object}
conditions:
  tmean: 10.5 - 8 * cos(360 * (day_of_year - 20) / 365)
  warmth: max(tmean - 5, 0)
  # Aphids thrive on shoots that are still growing.
  soft_shoots: clamp((215 - day_of_year) / 35, 0.08, 1)
functions:
  on_day(d): 2025-01-01 + (d - 1) / 365
  crowding(): insect.neighbours / (1 + soft_shoots * leaves * if(age < 1, 40, 4))
  # In hours, for the four instars in turn.
  handling_time: {points: [[0, 6.18], [25, 2.37], [45, 1.06], [70, 0.44]], interpolate: false}

species:
  unsprayed: {extends: malus-domestica, params: {variation: 0, clear_stem: 0.3}}
  sprayed: {extends: unsprayed}

insects:
  aphid:
    unit: day
    step: 0.25
    colony: colonies
    strategy: still
    range: 0
    prefers: leaves * (age < 1)
    development: warmth
    eats: {sap: reserves, rate: 3e-8 * warmth, when: leaves > 0, tally: to_insects}
    mortality: 0.02 + 0.5 * insect.hunger + 0.1 * max(crowding() - 1, 0)
    shape: aphid
    colour: "#a6d04f"
    stages:
      egg: {development: warmth * (month >= 3 and month <= 6), lasts: 40, mortality: 0.005, prefers: apex, size: 0.003, colour: black}
      nymph: {lasts: 170, size: 0.005}
      adult:
        lasts: 300
        fecundity: 0.083 * warmth * max(1 - crowding(), 0) * if(month >= 10, 0.1, 1)
        offspring: if(month >= 10, egg, nymph)
        dispersal: 0.02 + 0.3 * min(crowding(), 1)
        size: 0.008
    release: [{time: on_day(1), count: eggs, plant: 0}, {time: on_day(1), count: eggs, plant: 1}]
    spray: {time: on_day(spray_day), plant: 1, kills: spray_kills}

  ladybird:
    unit: day
    step: 0.25
    range: 0
    development: max(tmean - 10, 0)
    stages:
      egg: {lasts: 40, mortality: 0.1, size: 0.004, colour: yellow}
      larva:
        lasts: 110
        speed: 1
        eats: {prey: aphid, stages: [nymph, adult], attack: 0.06 * 24, handling: handling_time(insect.development) / 24}
        mortality: 0.05 + 0.6 * insect.hunger ^ 6
        size: 0.012
        colour: "#4a4a55"
        spots: 5
      pupa: {lasts: 50, mortality: 0.02, size: 0.009, colour: orange}
      # A hungry adult soon leaves the orchard, which counts as a death.
      adult:
        strategy: still
        prefers: insect.prey ^ 2
        dispersal: if(insect.prey < 10, 3, 0.2)
        eats: {prey: aphid, stages: [nymph, adult], attack: 0.06 * 24, handling: 0.44 / 24}
        mortality: 0.02 + 0.3 * insect.hunger ^ 6
        fecundity: (month <= 7) * 0.6 * max(tmean - 10, 0) * max(0.85 - insect.hunger, 0) * 2
        ends: month == 9
        size: 0.014
        colour: "#f0cf2e"
        spots: 14
      sleeper: {strategy: still, mortality: 0.003, ends: month == 5, becomes: adult, size: 0.014, colour: "#f0cf2e", spots: 14}
    release:
      - {time: on_day(release_day), stage: adult, count: ladybirds, plant: 0}
      - {time: on_day(release_day), stage: adult, count: ladybirds, plant: 1}
    spray: {time: on_day(spray_day), plant: 1, kills: spray_kills}

plants:
  - {species: unsprayed, at: [-2, 0, 0]}
  - {species: sprayed, at: [2, 0, 0]}

measures:
  aphids: {count: insect.stage != egg, insects: aphid, by: species}
  aphid_eggs: {count: insect.stage == egg, insects: aphid, by: species}
  ladybirds: {count: insect.stage != egg, insects: ladybird, by: species}
  sap_lost: {sum: 1000 * to_insects, for: plant, by: species, unit: g of carbon}
  wood: {sum: to_wood, for: plant, by: species, unit: kg of carbon}
