# Another metal, a smaller and hotter feed, a wider inlet, and weaker cooling.
plate: {material: copper, gap: 2 mm, inlet_radius: 15 mm}
feed: {flow: 0.015 kg/s, temperature: 80 °C}
bath: {temperature: 38 °C, convection: {coefficient: 600}}
optimize:
  diameter: [30 cm, 100 cm]
  thickness: [5 mm, 50 mm]
  grid_study: false
  sensitivity: false
