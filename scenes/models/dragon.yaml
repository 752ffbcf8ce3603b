title: The dragon curve, unfolding smoothly
description: >
  Animation of plant development, section 4.1. A segment that reaches its full size starts to shrink,
  while two new ones grow at its ends. The curve never breaks, and its ends never move.

dt: 0.05
until: 9.5
params:
  lifetime: {default: 1, min: 0.000001, doc: The time from one generation to the next}

species:
  dragon:
    limbs:
      segment:
        extends: stem
        taper: 1
        attributes: {full: 1, bearing: 0}       # its full size, and its angle from the vertical
      growing_segment: {extends: segment, colour: red, attributes: {hand: 1}}
      shrinking_segment: {extends: segment}
    start: {kind: growing_segment, length: 1, bearing: -90}
    rules:
      - name: grow
        type: continuous
        for: growing_segment
        rate: {length: linear(full / lifetime)}
        events:
          - when: length >= full
            let: {smaller: full / sqrt(2)}
            become: shrinking_segment
            set: {length: full, colour: orange}
            insert: {kind: growing_segment, length: 0, full: smaller, bearing: bearing - 45 * hand, hand: 1}
            split: {kind: growing_segment, length: 0, full: smaller, bearing: bearing + 45 * hand, hand: -1,
                    colour: red}

      - name: shrink
        type: continuous
        for: shrinking_segment
        rate: {length: linear(-full / lifetime)}
        events:
          - {when: length <= 0, remove: limb}

      - name: keep bearing
        type: continuous
        follow: {turn: bearing - parent.bearing, radius: 0.025 * full ^ 0.6}

plants:
  - species: dragon
