title: "A million limbs with a thousand growing tips (workload: little changes)"
ticks: steps
params:
  forks: {default: 10, min: 0, doc: Ticks in which every apex forks}
  steps: {default: 1010, min: 0, doc: Length of the run}

species:
  tips:
    limbs:
      internode: {extends: stem}
    start: {kind: apex}
    rules:
      - name: grow
        for: apex
        when: tick <= forks
        become: internode
        set: {length: 1}
        sprout:
          - {kind: apex, turn: 20, lateral: true}
          - {kind: apex, turn: -20}
        else:
          become: internode
          set: {length: 1}
          sprout: {kind: apex}

plants:
  - species: tips
