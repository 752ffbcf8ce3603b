title: Hawkweed, Hieracium umbellatum, flowers from the top down
description: >
  Animation of plant development, section 7.4; the numbers are ours. A hormone rises from the base, and turns
  each apex that it fills into a flower head. It travels faster in the main stem than in the branches, so the
  top flowers first.

dt: 0.02
until: 12
params:
  x_th:      {default: 1, min: 0, doc: The length at which an apex divides}
  k:         {default: 0.5, min: 0, max: 1, doc: The internode's share}
  g_main:    {default: 0.5, min: 0, doc: The main apex's speed}
  g_lateral: {default: 0.3, min: 0, doc: A branch apex's speed}
  v_main:    {default: 6, min: 0, doc: The hormone's speed in the main stem}
  v_lateral: {default: 1.2, min: 0, doc: Its speed in branches}
  t_hormone: {default: 6.5, min: 0, doc: When it starts to rise}
  r_i:       {group: Internodes, default: 1, doc: An internode's growth rate}
  x_imax:    {default: 1, min: 0, doc: The length that it would approach}
  s0:        {group: Leaves, default: 0.05, min: 0, doc: A leaf's first length}
  r_s:       {default: 1, doc: Its growth rate}
  s_max:     {default: 2, min: 0, doc: The length that it would approach}
  max_order: {group: Branching, default: 1, min: 0, doc: Axes of this order do not branch}

species:
  hieracium:
    look: {florets: true, petal_colour: "#f7e21c"}
    limbs:
      axis:
        extends: stem
        radius: 0.06 / (1 + order) * 0.93 ^ level
        taper: 0.93
        colour: "#6b8f3c"
        attributes: {hormone: 0, h: 0}      # dry, filling or full; and the front's height
      apex: {extends: axis}
      internode: {extends: axis}
      stalk: {extends: axis}
      leaf: {length: s0, breadth: 0.2, droop: 50, pitch: 60}
      lower_leaf: {extends: leaf, length: 0, pitch: 15, attributes: {size: 1}}
      flower_head: {extends: flower, colour: "#ffd21a", ovary_colour: "#f2b705", petals: 17, whorls: 4,
                    petal_breadth: 0.19, bluntness: 1, sepals: 14, sepal_colour: "#3f5f2a", stalk: 0.12}
    start:
      kind: internode
      length: k * x_th
      sprout: [{kind: apex, length: (1 - k) * x_th}, {kind: lower_leaf, count: 3, roll: 120 * index, size: 2.2}]
    rules:
      - name: hormone
        type: front
        for: [apex, internode]
        towards: tips
        state: hormone
        reach: h
        speed: if(order == 0, v_main, v_lateral)
        source: level == 1 and time >= t_hormone

      - name: extend
        type: continuous
        for: apex
        let: {lower: k * length, upper: (1 - k) * length, bend: "if(order == 0, 0, -9)"}
        rate: {length: "linear(if(order == 0, g_main, g_lateral))"}
        events:
          - {when: hormone == 2, become: stalk, sprout: {kind: flower_head}}
          - when: length >= x_th and hormone == 1 and h >= lower    # too late for a leaf or a branch
            become: internode
            set: {length: lower, h: lower, hormone: 2}
            sprout: {kind: apex, length: upper, h: h - lower, hormone: 1, pitch: bend}
          - when: length >= x_th
            become: internode
            set: {length: lower}
            sprout:
              - {kind: apex, length: upper, pitch: bend}
              - {kind: apex, length: 0, count: order < max_order, roll: 137.5 * level, pitch: 38}
              - {kind: leaf, roll: 137.5 * level}
              - {kind: lower_leaf, count: order == 0, roll: 137.5 * level + 190, size: 2.4 * 0.87 ^ level}

      - name: elongate
        type: continuous
        for: internode
        when: hormone < 2
        rate: {length: "logistic(r_i, x_imax)"}

      - name: expand
        type: continuous
        for: leaf
        when: parent.hormone < 2 and kind != lower_leaf
        rate: {length: "logistic(r_s, s_max)"}

      - name: unfold lower leaves       # for the picture only
        type: continuous
        for: lower_leaf
        rate: {length: "cubic(size, 4)", pitch: "cubic(35, 4)"}

      - name: bloom
        type: continuous
        for: flower_head
        follow:
          sepal_length: 0.3 * smoothstep(0.2 + age)
          petal_length: 0.62 * smoothstep(0.2 + age / 1.5)
          opening: smoothstep((age - 0.6) / 1.2)
          ovary: 0.08 * smoothstep(age)
          nod: 25 * smoothstep(age / 2)

view: {metre: 10}

plants:
  - species: hieracium
