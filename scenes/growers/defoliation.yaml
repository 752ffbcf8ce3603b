title: Winter moths strip an oak, and its rings narrow
description: >
  The moth's eggs are laid on the right-hand oak in its twentieth winter. Its caterpillars eat in April and May, lie as
  pupae until November, and lay again, until their enemies catch up. The moth's figures are typical ones, fitted to
  no trial. The oak on the left is spared.
include: quercus-robur
dt: 1 / 12
until: years
params:
  years:    {default: 26, min: 0, doc: Length of the run}
  arrival:  {default: 20, min: 1, unit: years, doc: The age at which the oak is first stripped}
  eggs:     {default: 80000, min: 0, doc: Laid in the winter before that}
  outbreak: {default: 2, min: 0, unit: years, doc: After so long parasitoids kill the pupae}
conditions:
  tmean: 10.5 - 8 * cos(360 * (day_of_year - 20) / 365)

species:
  spared:
    extends: quercus-robur
    params: {variation: 0, clear_stem: 1.2}
    plant: {ring_width: 0, leaves_eaten: 0}
    rules:
      - {name: read the ring, before: pay, for: plant, when: flush, set: {ring_width: max(wood.radius) - foot_radius}}
  stripped: {extends: spared}

insects:
  winter-moth:
    hosts: stripped
    unit: day
    step: 1
    colony: true
    range: 0
    prefers: borne
    development: max(tmean - 4, 0)
    stages:
      egg: {development: "max(tmean - 4, 0) * (month <= 6)", lasts: 100, mortality: 0.001, size: 0.003, colour: orange}
      # It eats half a leaf in all, most of that near the end. Without food, it swings on a thread to another shoot.
      larva:
        lasts: 300
        strategy: still
        eats: {leaves: true, rate: "max(tmean - 4, 0) * 0.005 * (insect.development / 300) ^ 2", tally: leaves_eaten}
        dispersal: 0.5 * insect.hunger
        prefers: leaves
        mortality: 0.01 + 0.1 * insect.hunger
        size: 0.025
        colour: "#9ac44e"
      pupa: {ends: month == 11, mortality: "if(plant.age > arrival + outbreak - 1.2, 0.1, 0.015)", size: 0.008, colour: brown}
      moth: {development: 1, lasts: 10, fecundity: 5, dispersal: 0.1, strategy: still, size: 0.015, colour: "#9a8f7e"}
    release: {time: arrival - 0.5, count: eggs, groups: 400}

plants:
  - {species: spared, at: [-5, 0, 0]}
  - {species: stripped, at: [5, 0, 0]}

measures:
  caterpillars: {count: insect.stage == larva, insects: winter-moth}
  leaf_area: {sum: leaf_area, by: species, unit: m²}
  ring_width: {sum: 1000 * ring_width, for: plant, by: species, unit: mm, doc: "Made from last summer's carbon, at the foot"}
  reserves: {sum: reserves, for: plant, by: species, unit: kg of carbon}
  leaves_eaten: {sum: leaves_eaten, for: plant}
