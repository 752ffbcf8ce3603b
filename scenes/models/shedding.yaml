title: A shoot that sheds its old branches
description: >
  Visual models of plant development, section 6.2. The main apex puts out a pair of branches in each
  tick. After a delay a branch falls and leaves a scar, so the crown keeps its shape as it rises.

ticks: steps
params:
  shed_delay:   {default: 3, min: 0, doc: A branch falls two ticks later than this after it was begun}
  scar_length:  {default: 0.3, min: 0, doc: What is left of it}
  branch_angle: {default: 45, doc: The angle at which branches leave}
  steps:        {default: 9, min: 0, doc: Length of the run}

species:
  shedding:
    limbs:
      internode: {extends: stem, taper: 1}
      scar: {extends: stem, taper: 0.8}
      apex: {radius: 0.04, leaves: 1, leaf_size: 0.6}
    start: {kind: apex, radius: 0.09}
    rules:
      - name: grow
        for: apex
        when: order == 0
        become: internode
        set: {length: 1, leaves: 0, colour: bark}
        sprout:
          - {kind: apex, lateral: true, turn: -branch_angle}
          - {kind: apex, lateral: true, turn: branch_angle}
          - {kind: apex, radius: radius}
        else:
          become: internode
          set: {length: 1, leaves: 3}
          sprout: {kind: apex}

      - name: shed
        for: internode
        when: lateral and age >= shed_delay + 2
        become: scar
        set: {length: scar_length, radius: 0.06, leaves: 0, colour: straw}
        remove: children

plants:
  - species: shedding
