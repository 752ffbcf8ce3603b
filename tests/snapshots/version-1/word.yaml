title: An L-system with a global, extruded
ticks: 12
extrude: true
species:
  model:
    rules: [{type: productions, file: word.l}]
