title: A pinnate leaf unfolds
description: >
  Animation of plant development, section 7.1. The apex divides whenever it reaches a threshold, leaving an
  internode and a pair of leaflets. Every length and angle follows a logistic law.

dt: 0.01
until: 9
params:
  n0:        {default: 4, min: 0, doc: Pairs of leaflets}
  x0:        {default: 1, min: 0, doc: The apex's first length}
  x_th:      {default: 2, min: 0, doc: The length at which it divides}
  k:         {default: 0.5, min: 0, max: 1, doc: The internode's share}
  r_a:       {group: Lengths, default: 2, doc: The apex's growth rate}
  x_amax:    {default: 3, min: 0, doc: The length that it would approach}
  r_i:       {default: 1, doc: An internode's growth rate}
  x_imax:    {default: 3, min: 0, doc: Its final length}
  s0:        {group: Leaflets, default: 0.05, min: 0, doc: A leaflet's first length}
  r_s:       {default: 2, doc: Its growth rate}
  s_max:     {default: 6, min: 0, doc: Its final length}
  alpha0:    {group: Angles, default: 2, doc: Its first angle}
  r_alpha:   {default: 1, doc: How fast that opens}
  alpha_max: {default: 60, doc: Its final angle}

species:
  pinnate-leaf:
    limbs:
      apex: {radius: 0.09, attributes: {n: n0}}
      internode: {extends: stem, taper: 0.95}
      leaflet: {extends: leaf, length: s0, breadth: 0.4, droop: 15, attributes: {side: 1}}
    start: {kind: apex, length: x0}
    rules:
      - name: extend
        type: continuous
        for: apex
        rate: {length: "logistic(r_a, x_amax)"}
        events:
          - when: length >= x_th and n > 0
            become: internode
            set: {length: k * length}
            sprout:
              - {kind: leaflet, lateral: true, turn: alpha0}
              - {kind: leaflet, lateral: true, turn: -alpha0, side: -1}
              - {kind: apex, length: (1 - k) * length, radius: 0.95 * radius, n: n - 1}
          - when: length >= x_th
            become: internode
            sprout: {kind: leaflet}

      - name: elongate
        type: continuous
        for: internode
        rate: {length: "logistic(r_i, x_imax)"}

      - name: expand
        type: continuous
        for: leaflet
        rate: {length: "logistic(r_s, s_max)", turn: "logistic(r_alpha, side * alpha_max)"}

plants:
  - species: pinnate-leaf
