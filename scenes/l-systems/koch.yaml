title: The snowflake curve
description: >
  Visual models of plant development, section 4.2.1. Each step splits every segment into four, a third as
  long, with the bump facing outwards.

ticks: steps
params:
  side_length: {default: 1, min: 0, doc: Of the first triangle}
  steps:       {default: 3, min: 0, max: 8, doc: Length of the run}

species:
  koch:
    limbs:
      internode: {extends: module, colour: "#27548a"}
    rules:
      - name: subdivide
        type: productions
        kinds: {F: internode}
        width: 0.03 * side_length / 1.6 ^ steps
        axiom: F(side_length) -(120) F(side_length) -(120) F(side_length)
        productions: F(s) -> F(s/3) +(60) F(s/3) -(120) F(s/3) +(60) F(s/3)

plants:
  - species: koch
