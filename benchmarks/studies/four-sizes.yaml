# Gap and inlet radius vary too, under a tight pressure limit.
plate: {gap: 2 mm, inlet_radius: 15 mm}
limits: {pressure_drop: 100 Pa}
optimize:
  diameter: [30 cm, 100 cm]
  thickness: [5 mm, 50 mm]
  gap: [1 mm, 3 mm]
  inlet_radius: [10 mm, 20 mm]
  grid_study: false
  sensitivity: false
