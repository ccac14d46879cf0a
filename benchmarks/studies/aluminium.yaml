# The default study, without its sweep.
optimize:
  diameter: [30 cm, 100 cm]
  thickness: [5 mm, 50 mm]
  grid_study: false
  sensitivity: false
