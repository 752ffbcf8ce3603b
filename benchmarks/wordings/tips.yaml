title: tips, with one kind, and two rules that find the tips by their length
ticks: 1010
species:
  bush:
    limbs:
      stem: {length: 0}
    start: {kind: stem}
    rules:
      - when: length == 0 and level <= 10
        set: {length: 1}
        sprout: [{kind: stem, turn: 20, lateral: true}, {kind: stem, turn: -20}]
      - when: length < 0.5 and not has_next
        set: {length: 1}
        sprout: {kind: stem}
