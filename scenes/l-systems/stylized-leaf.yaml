title: A stylized compound leaf
description: >
  Visual models of plant development, section 4.2.2. Each thin apex turns into two thick internodes, with a
  pair of side apices between them and a new one on top. Internodes lengthen in every step.

ticks: steps
params:
  branch_angle: {default: 45, min: 0, max: 90, doc: At which side apices leave}
  elongation:   {default: 2, min: 0, doc: An internode's growth in a step}
  steps:        {default: 4, min: 0, max: 10, doc: Length of the run}

species:
  stylized-leaf:
    limbs:
      apex: {extends: module, colour: shoot_green}
      internode: {extends: module}
    rules:
      - name: develop
        type: productions
        kinds: {F: apex, G: internode}
        angle: branch_angle
        axiom: "!(0.1) F(1)"
        productions: |
          F(s) -> G(s) [-!(0.1) F(s)] [+!(0.1) F(s)] G(s) !(0.1) F(s)
          G(s) -> G(elongation * s)
          !(w) -> !(0.3)

plants:
  - species: stylized-leaf
