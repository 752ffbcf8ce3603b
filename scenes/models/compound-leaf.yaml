title: A compound leaf that keeps its shape as it grows
description: >
  Visualization of developmental processes by extrusion in space-time, section 5.3. Every length is an explicit
  function of the time since the organ took its present form, chosen so that growth is smooth across divisions.

dt: 0.01
until: 6.5
params:
  alpha:        {default: 1, min: 0.000001, doc: The time that an apex stays juvenile}
  beta:         {default: 1, min: 0.000001, doc: The time between a mature apex's divisions}
  a_a:          {default: -1.52, doc: The cubic coefficient of a juvenile apex's length}
  b_a:          {default: 2.52, doc: The quadratic one}
  c_a:          {default: 0, doc: The linear one}
  d_a:          {default: 0, doc: The constant one}
  a_b:          {default: 1, min: 0, doc: A mature apex's first length}
  b_b:          {default: 0.48, doc: Its relative growth rate}
  a_s:          {default: 0.616, min: 0, doc: An internode's first length}
  b_s:          {default: 0.48, doc: Its relative growth rate}
  branch_angle: {default: 45, doc: The angle at which side apices leave}

species:
  compound-leaf:
    limbs:
      juvenile_apex: {extends: leaf, colour: shoot_green, droop: 10, breadth: 0.55}
      mature_apex: {extends: leaf, droop: 10, breadth: 0.55, attributes: {since: 0}}
      internode: {extends: stem, taper: 0.8, attributes: {since: 0}}
    start: {kind: juvenile_apex}
    rules:
      - name: juvenile
        type: continuous
        for: juvenile_apex
        follow: {length: a_a * age ^ 3 + b_a * age ^ 2 + c_a * age + d_a}
        events:
          - {when: age >= alpha, become: mature_apex, set: {since: age, colour: foliage}}

      - name: mature
        type: continuous
        for: mature_apex
        follow: {length: a_b * exp(b_b * (age - since))}
        events:
          - when: age >= since + beta
            become: internode
            set: {since: age, colour: shoot_green}
            sprout:
              - {kind: juvenile_apex, lateral: true, turn: branch_angle}
              - {kind: juvenile_apex, lateral: true, turn: -branch_angle}
              - {kind: mature_apex}

      - name: elongate
        type: continuous
        for: internode
        follow: {length: a_s * exp(b_s * (age - since)), radius: 0.04 * sqrt(length)}

plants:
  - species: compound-leaf
