# Which input matters most for a plain disc? A Sobol sample of four of them, on the coarse mesh.
# Raise `count` to 64, and only the 32 new cases are solved.
# The plates are level and uncovered: nothing here checks a foot, tilt or weight.
version: 1
title: What decides a plain disc's temperatures

plate: {inlet_radius: 10 mm, material: aluminium, resolution: coarse}
feed: {flow: 0.03 kg/s, temperature: 350 K}
bath: {temperature: 310 K, convection: {exponent: 0.25}}
limits: {surface: 50 °C, outflow: 50 °C}

sweep:
  diameter: {from: 50 cm, to: 110 cm}
  thickness: {from: 15 mm, to: 60 mm}
  gap: {from: 2 mm, to: 4 mm}
  bath.convection.coefficient: {from: 350, to: 1000}   # from about the textbook's to the thesis's fit
  sample: {method: sobol, count: 32, seed: 1}
