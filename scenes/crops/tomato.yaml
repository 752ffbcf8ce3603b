title: A glasshouse tomato that shares one pool of sugar
description: >
  Warmth sets the pace of leaves and trusses, and light sets how well they fill. Lengths are in metres, and masses
  in grams of dry matter. The weather is made up, and the figures are typical ones, fitted to no trial.
calendar: {start: 2024-04-01, unit: day}
site: {latitude: 52, longitude: 4.2}
until: 2024-06-28
params:
  heating: {default: 19, min: 12, max: 26, unit: °C, doc: The glasshouse is never colder than this}
  phyllochron: {default: 30, min: 25, max: 60, unit: °C d, doc: Warmth from one leaf to the next}
  density: {default: 2.5, min: 1, max: 5, unit: plants/m², doc: How closely the crop stands}
  fruits_kept: {default: 5, min: 1, max: 8, doc: Each truss is thinned to this many}
  leaves_kept: {default: 22, min: 5, max: 40, doc: Older leaves are taken off}
conditions:
  tmean: {file: made-up-weather.csv, interpolate: false}
  radiation: {file: made-up-weather.csv, interpolate: false}
  # Light under the glass in µmol/m²/s: 70% of the day's MJ/m² gets in, half of it is useful, and a J of that is 4.57 µmol.
  par: 0.7 * 0.5 * 4.57 * radiation * 1e6 / 86400 * clear_day
  warmth: max(tmean + 3, heating) - 10
  degree_days: {sum: warmth}
functions:
  # An organ's growth rate, from birth (0) to full size (1). The area under it is 1.
  appetite: {points: [[0, 0.4], [0.4, 1.84], [1, 0]]}

species:
  tomato:
    needs: {that: dt <= 1, because: it shares out its sugar once in a tick}
    radiation: &daylight
      cell: 0.1
      beam: {light: 0.35 * par}
      sky: {light: 0.65 * par}
      leaves: {reflect: 0.08, transmit: 0.06}
    plant:
      pool: {default: 2, unit: g, doc: Sugar that no organ has used yet}
      made: {default: 2, unit: g, doc: The seedling's reserve and all sugar since}
      supply: {doc: The share of the organs' demand that is met}
      picked: {unit: g}
      trimmed: {unit: g}
    limbs:
      limb:
        length: 0
        colour: shoot_green
        attributes: {born: degree_days, mass: {unit: g}, sink: {unit: g}, full: 0, duration: 1, gone: 0, stage: 0}
      internode: {radius: 0.003, taper: 1, pitch: -6, full: 1.6, duration: 200}
      leaf: {radius: 0.003, leaflets: 5, breadth: 0.48, droop: "uniform(70, 120)", colour: foliage, full: 4, duration: 280}
      truss: {radius: 0.003, full: 0.3, duration: 120}
      fruit: {radius: 0.002, stalk: "uniform(0.04, 0.1)", nod: 90, sepal_length: 0.018, full: 11, duration: 560}
      apex: {radius: 0.004, attributes: {rank: 1}}
    start: {kind: apex}
    rules:
      - name: new phytomer
        for: apex
        when: degree_days >= (rank - 1) * phyllochron
        set: {rank: rank + 1}
        insert:
          kind: internode
          twist: 137.5
          sprout:
            - {kind: leaf, lateral: true, pitch: "uniform(50, 70)"}
            - kind: truss
              chance: rank >= 7 and rank % 3 == 1
              lateral: true
              pitch: -80
              sprout: {kind: fruit, count: 8, lateral: true, roll: 137.5 * index, pitch: 55, born: degree_days + 12 * index}
      - name: demand
        let: {reached: (degree_days - born) / duration}
        set: {stage: "clamp(reached, 0, 1)", sink: "if(reached > 0, full * appetite(reached) * warmth * dt / duration, 0)"}
      - {name: absorb, type: radiation, for: leaf}
      - {name: photosynthesis, type: photosynthesis, for: leaf, rate: "farquhar(light, warmth + 12, 300, 80, 140, 0)"}
      - name: fill the pool
        for: plant
        # A µmol of CO₂ makes 30 µg of sugar, of which respiration leaves 60%.
        let: {gain: 0.6 * 30e-6 * 86400 * dt * sum(leaf.assimilation)}
        set: {pool: pool + gain, made: made + gain}
      - name: ration
        for: plant
        let: {demand: sum(limbs.sink), met: "if(demand > pool, pool / demand, 1)"}
        set: {supply: met, pool: pool - met * demand}
      - {name: grow, set: {mass: mass + plant.supply * sink}}

      - {name: stems, for: [internode, truss], set: {length: 0.07 * smoothstep(stage), radius: 0.003 + 0.003 * mass}}
      - {name: leaves, for: leaf, set: {length: 0.28 * sqrt(mass)}}
      - name: fruits
        for: fruit
        set:
          radius: 0.002 + 0.017 * mass ^ (1 / 3)
          colour: mix(shoot_green, red, smoothstep((stage - 0.72) / 0.15))

      - name: thin
        for: fruit
        when: parent.stage >= 1
        take: {count: parent.children - fruits_kept, lowest: radius, per: parent}
        set: {gone: true}
      - {name: pick, for: fruit, when: stage >= 1, set: {gone: true}}
      - {name: take off leaves, for: leaf, take: {count: count(leaf) - leaves_kept, highest: age}, set: {gone: true}}
      - name: weigh
        for: plant
        set:
          picked: picked + sum(fruit.mass where fruit.gone and fruit.stage >= 1)
          trimmed: trimmed + sum(limbs.mass where limbs.gone and not (limbs.kind == fruit and limbs.stage >= 1))
      - {name: carry away, when: gone, remove: branch}

# The plot's edges wrap round, so this one plant stands for a whole crop.
radiation: {<<: *daylight, plot: sqrt(1 / density)}

view: {ground: soil}

measures:
  leaf area: {sum: leaf_area, for: leaf, unit: m²}
  fruit on the plant: {sum: mass, for: fruit, unit: g}
  picked: {sum: picked, for: plant, unit: g}
  supply: {mean: supply, for: plant}
  unaccounted: {sum: made - pool - sum(limbs.mass) - picked - trimmed, for: plant, unit: g}
