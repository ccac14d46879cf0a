# Two polypropylene liners, for the steady limits alone, in a warm bath with weak cooling.
bath: {temperature: 40 °C, convection: textbook}
optimize:
  liners: 2
  diameter: [60 cm, 160 cm]
  thickness: [2 mm, 50 mm]
  grid_study: false
  sensitivity: false
