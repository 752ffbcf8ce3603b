title: Colonies with stages, and a predator
ticks: 12
species:
  bush: {start: {kind: stem, count: 4, leaves: 4, turn: 20 * index}}
insects:
  aphid:
    colony: true
    step: 0.5
    dispersal: 0.05
    stages: {nymph: {lasts: 3}, adult: {fecundity: 0.5, survival: 0.9}}
    release: {count: 40}
    spray: {time: 9, kills: 0.5}
  ladybird: {step: 0.25, eats: {prey: aphid, attack: 0.5, handling: 0.2}, release: {time: 2, count: 2}}
