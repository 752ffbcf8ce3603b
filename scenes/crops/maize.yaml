title: A plot of maize in rows
description: >
  Each leaf appears and grows by degree-days, to a size that a curve gives for its rank. The plants are the same for
  any dt. The plot's edges wrap round, so it catches light as a whole field does.
  Lengths are in metres. The weather is made up, and the figures are typical ones, fitted to no trial.
calendar: {start: 2024-04-15, unit: day}
site: {latitude: 52, longitude: 5.7}
until: 2024-08-15
params:
  sowing: {default: 2024-04-25, min: 2024-04-15, max: 2024-06-15, doc: The day of sowing}
  phyllochron: {default: 42, min: 30, max: 60, unit: °C d, doc: Warmth from one leaf to the next}
  leaf_count: {default: 15, min: 10, max: 18, doc: Leaves below the tassel}
  between_rows: {default: 0.75, min: 0.3, max: 1.2, unit: m}
  density: {default: 8, min: 1, max: 16, unit: plants/m²}
  along_row: {default: 1 / (density * between_rows), min: 0.05, max: 4, unit: m}
  vigour: {default: 1, min: 0.5, max: 1.5, doc: Scales every organ}
conditions:
  tmean: {file: made-up-weather.csv, interpolate: false}
  degree_days: {sum: "max(tmean - 6, 0)", from: sowing}
  radiation: {file: made-up-weather.csv, interpolate: false}
functions:
  # By rank, counted from the lowest leaf.
  blade_length: {points: [[1, 0.07], [4, 0.4], [8, 0.88], [11, 0.85], [15, 0.45], [18, 0.3]]}
  blade_width: {points: [[1, 0.015], [4, 0.04], [8, 0.09], [11, 0.1], [18, 0.05]]}
  internode_length: {points: [[1, 0.02], [4, 0.04], [7, 0.16], [10, 0.2], [18, 0.15]]}
  # The degree-days at which a rank appears; the first takes 80 to come up.
  due(rank): 80 + (rank - 1) * phyllochron

species:
  maize:
    # In MJ/m² a day. Half of the sun's light is of use to leaves, and 60% of that is diffuse.
    radiation: &daylight
      cell: 0.1
      beam: {light: 0.5 * 0.4 * radiation * clear_day}
      sky: {light: 0.5 * 0.6 * radiation * clear_day}
      leaves: {reflect: 0.08, transmit: 0.06}
    limbs:
      limb:
        length: 0
        attributes: {rank: {doc: The phytomer's number}, full: {unit: m, doc: The length that it will reach}}
      internode: {taper: 1, colour: shoot_green}
      leaf: {widest: 0.36, cup: 0.5, colour: "mix(foliage, shoot_green, uniform(0, 0.4))"}
      tassel: {radius: 0.003, taper: 0.5, colour: straw}
      ear: {extends: fruit, radius: 0, elongation: 4.5, sepals: 0, colour: "mix(shoot_green, straw, 0.35)"}
      apex: {radius: 0}
    start: {kind: apex, rank: 1, roll: "uniform(0, 360)", turn: "normal(0, 2)"}
    rules:
      - name: new phytomer
        type: continuous
        for: apex
        events:
          - when: degree_days >= due(rank) and rank <= leaf_count
            set: {rank: rank + 1, roll: 0, turn: 0}
            insert:
              kind: internode
              rank: rank
              roll: roll + 180 + normal(0, 15)
              turn: turn
              full: vigour * internode_length(rank)
              sprout:
                - kind: leaf
                  lateral: true
                  rank: rank
                  full: vigour * blade_length(rank)
                  breadth: blade_width(rank) / blade_length(rank)
                  twist: normal(0, 10)
                - {kind: ear, chance: rank == round(leaf_count) - 6, lateral: true, rank: leaf_count + 2, pitch: 22}
          - when: degree_days >= due(rank) and rank > leaf_count
            become: tassel
            set: {full: 0.35, radius: 0.003, colour: straw}
            sprout: {kind: tassel, count: 8, beside: true, rank: rank, full: 0.24, roll: 137.5 * index, pitch: 15 + 5 * index}
      - name: unfold
        type: continuous
        for: leaf
        let: {grown: "smoothstep((degree_days - due(rank)) / 130)"}
        follow: {length: full * grown, pitch: (38 - rank) * grown, droop: (150 - 5 * rank) * grown ^ 2}
      - name: lengthen
        type: continuous
        for: [internode, tassel]
        follow: {length: full * smoothstep((degree_days - due(rank)) / 170)}
      - name: thicken
        type: continuous
        for: internode
        follow: {radius: 0.002 + (0.013 - 0.0006 * rank) * smoothstep((degree_days - due(rank)) / 350)}
      - name: fill the ear
        type: continuous
        for: ear
        follow: {radius: 0.028 * vigour * smoothstep((degree_days - due(rank)) / 350)}
      - {name: absorb, type: radiation, for: leaf}

plants:
  species: maize
  count: 48
  rows: 4
  spacing: [between_rows, along_row]
  params: {vigour: "clamp(vigour * normal(1, 0.06), 0.5, 1.5)"}
radiation: {<<: *daylight, plot: [12 * along_row, 4 * between_rows]}
view: {eye: [6.2, 2.8, 2.1], target: [0, 1.05, 0], ground: soil}

measures:
  leaf area index: {mean: sum(limbs.leaf_area) / (between_rows * along_row), for: plant, unit: m²/m²}
  height: {mean: max(limbs.y), for: plant, unit: m}
  leaves: {mean: count(leaf), for: plant}
  degree-days: {max: degree_days, for: plant, unit: °C d}
