title: Aphids spread over a bed of beans, until ladybirds check them
description: >
  Aphids climb to young stems and drink the sap that growth depends on. They breed, and fly on when crowded.
  Ladybirds follow the scent of their honeydew.

ticks: 185
params:
  ladybirds: {default: 6, min: 0, doc: How many arrive}
  arrival:   {default: 80, min: 0, doc: When they do}
  founders:  {default: 3, min: 0, doc: Aphids on the first plant}

species:
  bean:
    limbs:
      tissue: {extends: stem, colour: shoot_green, attributes: {sap: 1, honeydew: 0, scent: 0}}
      internode: {extends: tissue, length: 0.45, radius: 0.045, taper: 0.95}
      apex: {extends: tissue, length: 0.1, radius: 0.035, leaves: 3, leaf_size: 0.3, attributes: {store: 0}}
      leaf: {length: 0.15, pitch: 60, breadth: 0.65, droop: 40}
    start: {kind: internode, repeat: 2, sprout: {kind: apex}}
    rules:
      - name: make sap
        for: tissue
        set: {sap: "min(sap + 0.04, 1)", honeydew: "if(honeydew > 0.01, 0.8 * honeydew, 0)"}
      - {name: spread sap, type: diffusion, for: tissue, substance: sap, diffusivity: 0.03, dilute: false}

      - name: grow
        for: apex
        when: store >= 8 and level < 13 - 2 * order
        set: {store: 0}
        insert:
          kind: internode
          twist: 137.5
          pitch: -7 * order
          sprout:
            - {kind: leaf}
            - {kind: internode, chance: "if(order == 0 and level < 6, 0.7, 0)", pitch: 40, sprout: {kind: apex}}
        else: {when: store < 8, set: {store: store + sap}}

      - name: expand
        for: leaf
        set:
          length: min(length + 0.04 * parent.sap, 0.8)
          colour: mix(straw, foliage, min(0.2 + 1.2 * parent.sap, 1))

      - {name: scent, type: gather, for: tissue, set: {scent: "max(honeydew, 0.95 * max(children.scent))"}}

insects:
  aphid:
    seeks: level * (kind == tissue) * sap
    speed: 0.15
    eats: {sap: sap, rate: 0.012, gain: 9, when: level > 3 and sap > 0.15}
    set_limb: {honeydew: honeydew + 0.1}
    upkeep: 0.03
    attributes: {energy: 0.5}
    breeds: insect.energy > 1.2
    dies: insect.age > 45
    flies: insect.neighbours > 3 and chance(0.03)
    range: 3.5
    size: 0.11
    colour: "#27301f"
    release: {time: 12, plant: 0, count: founders}

  ladybird:
    seeks: scent
    speed: 0.5
    eats: {prey: aphid, rate: 3, gain: 0.09}
    upkeep: 0.03
    attributes: {energy: 1}
    breeds: insect.energy > 2.2
    flies: insect.fed == 0 and scent < 0.3 and chance(0.4)
    range: 6
    when_cut: falls
    size: 0.26
    colour: red
    spots: 7
    release: {time: arrival, count: ladybirds}

view: {ground: soil, metre: 6}

plants:
  - {species: bean, count: 5, layout: row, spacing: 2.4}

measures:
  aphids: {count: true, insects: aphid}
  ladybirds: {count: true, insects: ladybird}
  colony: {count: true, insects: aphid, by: plant}
  stem_length: {sum: length, for: internode}
