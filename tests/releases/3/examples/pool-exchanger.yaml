# The swimming pool's heat exchanger of Teka (2012).
#   potherm exchanger examples/pool-exchanger.yaml
version: 1
title: A closed exchanger for a swimming pool

exchanger:
  type: shell_and_tube
  arrangement: counterflow
  hot: {flow: 1.65 kg/s, inlet: 97 °C}
  cold: {flow: 2.8 kg/s, inlet: 5 °C, outlet: 32 °C}
  coefficient: 1419 W/(m²·K)   # from a table; leave it out to have it computed
  material: stainless_steel
  tube_side: cold
  bore: 2 cm
  velocity: 0.3 m/s
