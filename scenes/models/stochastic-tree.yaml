title: A random tree that forks less often as it ages
description: >
  Visual models of plant development, section 5.3. In each tick every apex adds an internode, and either
  forks or leaves a dormant bud. The chance of forking falls so that the crown's surface keeps an even
  density of apices.

ticks: steps
params:
  roll_angle:     {default: 90, doc: The roll from one node to the next}
  lateral_angle:  {default: 32, doc: The angle at which laterals leave}
  straight_angle: {default: 20, doc: How far the axis bends the other way}
  steps:          {default: 18, min: 0, doc: Length of the run}

species:
  stochastic-tree:
    limbs:
      internode: {extends: stem, radius: 0.03, taper: 0.88, leaf_size: 0.8}
      bud: {radius: 0.03, roll: roll_angle, turn: lateral_angle}
      apex:
        radius: 0.03
        leaves: 7
        leaf_size: 0.85
        attributes: {k: 1}      # how many ticks its line has grown
    start: {kind: internode, sprout: {kind: apex}}
    rules:
      - name: grow
        for: apex
        when: chance((2 * k + 1) / k ^ 2)
        set: {k: k + 1}
        insert: &internode {kind: internode, roll: roll_angle, turn: -straight_angle}
        sprout:
          kind: internode
          beside: true          # from the node below the new internode
          roll: roll_angle
          turn: lateral_angle
          sprout: {kind: apex, k: k + 1}
        else:
          set: {k: k + 1}
          insert: *internode
          sprout: {kind: bud, beside: true}

      - name: thicken           # for the picture only: wood thickens, and young shoots bear leaves
        for: internode
        set:
          radius: 0.9 * max(children.radius) + 0.18 * sum(children.radius)
          leaves: if(age < 5, 4, 0)

plants:
  - species: stochastic-tree
