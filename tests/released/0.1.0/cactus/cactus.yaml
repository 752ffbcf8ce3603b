title: A saguaro in flower
ticks: 40
species:
  saguaro:
    limbs:
      ribbed_stem: {length: 0.16, radius: 0.14, attributes: {to_go: 28}}
      flower: {petals: 12, whorls: 2, petal_length: 0.14, sepals: 0, stalk: 0.24, ovary: 0.03, colour: white}
    start: {kind: ribbed_stem}
    rules:
      - {name: drink, type: store-water, rain: 0.15}
      - {name: swell, for: ribbed_stem, set: {radius: (0.14 + 0.09 * water) * (1 - 0.22 * order)}}
      - {name: grow, for: ribbed_stem, when: age == 1 and to_go > 0, sprout: {kind: ribbed_stem, to_go: to_go - 1}}
      - name: branch
        for: ribbed_stem
        when: age == 9 and order == 0 and (level == 10 or level == 13 or level == 17)
        sprout: {kind: ribbed_stem, lateral: true, length: 0.45, roll: 58 * level - 35, turn: 95, to_go: 22 - 0.8 * level}
      - {name: rise, type: tropism, for: ribbed_stem, when: age < 1 and not lateral, towards: up, strength: 0.5}
      - name: bloom
        for: ribbed_stem
        when: to_go <= 0 and age == 5
        sprout: {kind: flower, count: 5, lateral: true, roll: 72 * index, turn: 35}

insects:
  scale: {class: cochineal, size: 0.08, colour: red, speed: 0.3, release: {time: 10, count: 4}}

measures:
  water: {mean: water}
  dye: {sum: insect.dye, insects: scale}
