title: An extrusion, a signal on its way, and a cylinder for a prop
ticks: 12
extrude: {}
shapes:
  post: {cylinder: {at: [2, 0, 0], radius: 0.2, height: 1}, colour: grey}
species:
  shoot:
    limbs: {stem: {attributes: {news: 0}}}
    start: {kind: stem, news: 1}
    rules:
      - {name: extend, when: children == 0, sprout: {kind: stem, turn: 10}}
      - {name: tell, type: signal, attribute: news, towards: tips, delay: 4}
      - {name: swell, set: {radius: 0.05 + 0.1 * news}}
