title: unfold, with one kind, ages, a count and a size worked out from the level
ticks: 18
species:
  fan:
    limbs:
      twig: {length: 0, radius: 15 * 0.707 ^ (level - 1)}
    start: {kind: twig}
    rules:
      - when: age >= 1 and children == 0
        set: {length: 100 * 0.8 ^ (level - 1)}
        sprout: {kind: twig, count: 2, lateral: true, turn: 30 - 60 * index, twist: 137}
