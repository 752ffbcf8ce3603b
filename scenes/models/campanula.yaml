title: Creeping bellflower, Campanula rapunculoides
description: >
  Animation of plant development, section 7.2; the numbers are ours. The apex leaves one flower at each node,
  so the spike blooms from the bottom up. A flower is a bud, then a nodding bell, then a capsule.

dt: 0.02
until: 10.5
params:
  n0:          {default: 8, min: 0, doc: Flowers below the terminal one}
  x0:          {default: 0.5, min: 0, doc: The apex's first length}
  x_th:        {default: 1, min: 0, doc: The length at which it divides}
  k:           {default: 0.5, min: 0, max: 1, doc: The internode's share}
  v:           {group: Elongation, default: 0.5, min: 0, doc: The apex's speed}
  delta_x:     {default: 1, min: 0, doc: What an internode gains}
  t1:          {default: 4, min: 0.000001, doc: The time that takes}
  alpha0:      {group: Angles, default: 5, doc: A flower's first angle from the stem}
  delta_alpha: {default: 55, doc: What that gains}
  t2:          {default: 3, min: 0.000001, doc: The time that takes}
  t_open:      {group: Flowers, default: 3, min: 0.000001, doc: The age at which a bud is open}
  t_fruit:     {default: 8, min: 0, doc: The age at which the petals fall}

species:
  campanula:
    limbs:
      apex: {radius: 0.04, attributes: {n: n0}}
      internode: {extends: stem, radius: 0.04, taper: 0.93, twist: 137.5, colour: "#5d8a3a"}
      bract: {extends: leaf, length: 0, pitch: 15, droop: 60, breadth: 0.38, attributes: {size: 1}}
      flower:
        bell: 1
        radius: 0.025
        ovary_colour: shoot_green
        attributes: {stage: 0}          # 0 a bud, 1 open, 2 a fruit
    start:
      - {kind: apex, length: x0}
      - {kind: bract, count: 7, roll: 137.5 * index, size: "uniform(2.6, 3.4)", breadth: 0.55}
    rules:
      - name: extend
        type: continuous
        for: apex
        rate: {length: linear(v)}
        events:
          - when: length >= x_th and n > 0
            set: {length: (1 - k) * length, n: n - 1}
            insert:
              kind: internode
              length: k * length
              sprout: [{kind: flower, pitch: alpha0}, {kind: bract, size: 0.5 + 2.6 * (n / n0) ^ 2}]
          - when: length >= x_th
            insert: {kind: internode, length: length}
            sprout: {kind: flower}
            remove: limb

      - name: elongate
        type: continuous
        for: internode
        rate: {length: "cubic(delta_x, t1)", radius: "cubic(0.05, 12)"}

      - name: bloom
        type: continuous
        for: flower
        let: {grown: smoothstep(age / t_open), ripe: smoothstep((age - t_fruit + 1) / 2)}
        rate: {pitch: "lateral * cubic(delta_alpha, t2)"}
        follow:
          opening: smoothstep(3 * (age / t_open - 0.75))
          petal_length: 1.9 * grown
          sepal_length: 0.6 * sqrt(grown)
          ovary: 0.05 * grown + 0.15 * ripe
          stalk: 0.75 * grown
          nod: 65 * smoothstep(age / t_open - 0.3)
          colour: mix(shoot_green, "#8a68dc", smoothstep(2 * age / t_open - 0.6))
        events:
          - {when: stage == 0 and age >= t_open, set: {stage: 1}}
          - {when: stage < 2 and age >= t_fruit, set: {stage: 2, petals: 0}}

      - name: unfold leaves
        type: continuous
        for: bract
        rate: {length: "cubic(size, 4)", pitch: "cubic(45, 5)"}

plants:
  - species: campanula
