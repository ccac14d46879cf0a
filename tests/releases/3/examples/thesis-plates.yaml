# The eight plates of Jalilinasrabady (2008), Table 25.
#
# The thesis leaves out the inlet radius, and the thickness and flow of the prototype (A, and with it
# B, C and E). They were chosen here to match plates A and F alone; docs/reference/validation.md says how, and
# sets all eight beside the thesis's results.
version: 1
title: The thesis's eight plates

plate: {gap: 3 mm, inlet_radius: 20 mm, material: aluminium}
feed: {flow: 0.03 kg/s, temperature: 350 K}
bath: {temperature: 310 K, convection: {coefficient: 1000, exponent: 0.25}}

sweep:
  plates:
    - {label: A, diameter: 30 cm, thickness: 1 mm, flow: 0.02 kg/s}
    - {label: B, diameter: 50 cm, thickness: 1 mm, flow: 0.02 kg/s}
    - {label: C, diameter: 30 cm, thickness: 1 mm, flow: 0.02 kg/s, gap: 2 mm}
    - {label: E, diameter: 30 cm, thickness: 11 mm, flow: 0.02 kg/s}
    - {label: F, diameter: 63 cm, thickness: 15 mm}
    - {label: G, diameter: 63 cm, thickness: 18 mm}
    - {label: H, diameter: 72 cm, thickness: 14 mm}
    - {label: I, diameter: 75 cm, thickness: 13.7 mm}

# F, the plate that the thesis recommends, passes 50 °C at its outflow. This finds one that does not.
optimize:
  diameter: [30 cm, 100 cm]
  thickness: [2 mm, 50 mm]
  sensitivity: false
