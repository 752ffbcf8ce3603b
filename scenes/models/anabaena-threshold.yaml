title: An Anabaena filament, whose cells specialise where a signal runs low
description: >
  Animation of plant development, section 4.2. Heterocysts make a compound that diffuses along the filament
  and decays. Vegetative cells grow and divide, until one is so far from the nearest heterocyst that it
  becomes one itself. The filament is coiled only to fit the picture.

until: 575
params:
  x_max:     {default: 1, min: 0, doc: The length at which a cell divides}
  k:         {default: 0.37, min: 0, max: 1, doc: The first daughter's share}
  r:         {default: 0.01, doc: A vegetative cell's relative growth rate}
  c_max:     {default: 255, doc: The concentration in a mature heterocyst}
  c_min:     {default: 5, doc: A cell becomes a heterocyst at this concentration}
  diffusion: {default: 0.03, min: 0, doc: The rate of exchange between neighbours}
  mu:        {default: 0.03, min: 0, doc: The rate of decay}
  r_x:       {default: 0.1, doc: How fast a heterocyst reaches its full length}
  r_c:       {default: 0.15, doc: How fast it reaches its full concentration}
  coil:      {default: 1, doc: How tightly the picture is coiled; 0 for straight}

species:
  anabaena:
    limbs:
      cell: {length: x_max, attributes: {c: c_max}}
      vegetative_cell: {extends: cell, radius: 0.33, colour: "#2f8f6a"}
      heterocyst: {extends: cell, radius: 0.5, colour: yellow}
    start: {kind: heterocyst, sprout: {kind: vegetative_cell, sprout: {kind: heterocyst}}}
    rules:
      - name: vegetate
        type: continuous
        for: vegetative_cell
        rate:
          length: exponential(r)
          c: diffusion * (parent.c + next.c - 2 * c) - mu * c
        events:
          - {when: c <= c_min, become: heterocyst, set: {radius: 0.5, colour: yellow}}
          - {when: length >= x_max, split: k}

      - name: mature
        type: continuous
        for: heterocyst
        rate:
          length: r_x * (x_max - length)
          c: r_c * (c_max - c)

      - name: coil
        set: {turn: coil * 85 * length / sqrt(level + 12)}

plants:
  - species: anabaena
