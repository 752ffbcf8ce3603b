title: A branching structure that stops at an outline
description: >
  Visual models of plant development, section 8.2. An apex that finds itself outside the ellipse gives way to
  a pair of tentacles, whose angle shows its height.

ticks: steps
params:
  half_width:   {default: 5, min: 0.000001, doc: Of the ellipse}
  half_height:  {default: 10, min: 0.000001, doc: Of the ellipse}
  branch_angle: {default: 60, doc: The angle at which branches leave}
  steps:        {default: 30, min: 0, doc: Length of the run}

shapes:
  outline: {where: (x / half_width) ^ 2 + (y / half_height - 1) ^ 2 <= 1}

species:
  frond:
    limbs:
      internode: {extends: stem, taper: 1, colour: foliage}
      tentacle: {extends: stem, taper: 0.3, colour: orange}
      marker: {extends: bud, radius: 0.11, colour: shoot_green}
    start: {kind: apex}
    rules:
      - name: stop
        for: internode
        when: age == 1 and not inside(outline)
        remove: children
        sprout: {kind: tentacle, count: 2, lateral: true, turn: (2 - 4 * index) * y}

      - name: grow
        for: apex
        when: order == 0
        sprout: {kind: apex, count: 2, beside: true, turn: (1 - 2 * index) * branch_angle}
        insert: {kind: internode}
        else:
          set: {turn: 0}
          insert: {kind: internode, turn: turn, sprout: {kind: marker}}

plants:
  - species: frond
