title: diffuse, with levels, sums over children and named parts
ticks: 1000
params: {rate: 0.2, decay: 0.001}
species:
  thread:
    limbs:
      bead: {attributes: {u: 0}}
    start: {kind: bead, repeat: 100000, u: 1 + index % 100}
    rules:
      - for: bead
        when: level > 1 and children > 0
        let: {inflow: parent.u + sum(children.u)}
        set: {u: (1 - 2 * rate - decay) * u + rate * inflow}
