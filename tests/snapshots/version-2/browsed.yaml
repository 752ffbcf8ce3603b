title: Insects, cuts, props and a world total
ticks: 12
shapes:
  rock: {sphere: {at: [2, 0, 0], radius: 0.5}, colour: grey}
species:
  bush:
    start: {kind: stem, leaves: 4}
    rules:
      - name: fork
        when: children == 0 and world.limbs < 40
        sprout: {kind: stem, count: 2, leaves: 4, turn: 30 - 60 * index, roll: 90}
      - {name: trim, type: prune, when: level == 4 and chance(0.5), at: 0.5, times: [5, 9]}
insects:
  beetle:
    strategy: random
    eats: {leaves: true, rate: 1, when: chance(0.5)}
    upkeep: 0.05
    release: [{count: 3}, {time: 8, count: 2}]
