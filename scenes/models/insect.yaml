title: An insect tours a growing plant, and eats every apex
description: >
  Visual models of plant development, section 7.3.2. The insect goes depth first, left before right. Whether
  it gets back to the ground depends on the plant's head start.

ticks: steps
params:
  left_length:  {default: 3, min: 0, doc: Internodes that the trunk and left branches add to their first}
  right_length: {default: 5, min: 0, doc: The same for right branches}
  plastochron:  {default: 5, min: 0, doc: Ticks that an apex waits between its actions}
  delay:        {default: 40, min: 0, doc: Ticks before the insect appears}
  branch_angle: {default: 30, doc: The angle of each fork's branches}
  steps:        {default: 200, min: 0, doc: Length of the run}

species:
  host:
    limbs:
      internode: {extends: stem, colour: shoot_green, leaves: 2, leaf_size: 0.7}
      apex: {attributes: {to_add: left_length}}
    start: {kind: internode, sprout: {kind: apex}}
    rules:
      - name: grow
        for: apex
        when: age % (plastochron + 1) == 0 and to_add > 0
        set: {to_add: to_add - 1}
        insert: {kind: internode}
        else:
          when: age % (plastochron + 1) == 0
          remove: limb
          sprout:
            - {kind: internode, lateral: true, turn: branch_angle, sprout: {kind: apex}}
            - {kind: internode, lateral: true, turn: -branch_angle, sprout: {kind: apex, to_add: right_length}}

      - {name: thicken, type: pipes, tip_radius: 0.06}
      - {name: wilt, type: wilt, duration: 25}

insects:
  beetle:
    strategy: tour
    speed: 1
    fork_time: 1
    eats: {limbs: apex}
    release: {time: delay + 1}
    size: 0.7
    colour: red
    spots: 7

plants:
  - species: host

measures:
  apices: {count: kind == apex}
  internodes: {count: kind == internode}
