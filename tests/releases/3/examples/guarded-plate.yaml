# A plain steel sheet under a slotted deck, cut from flat parts:  potherm draw FILE
title: A guarded plate

plate:
  diameter: 100 cm
  thickness: 1.5 mm
  gap: 2 mm
  material: stainless_316l
  guard: true              # or {clearance: 60 mm, thickness: 15 mm, slot: 8 mm, material: polypropylene}
  throttle: 100 Pa

lower_disc: {thickness: 5 mm}
bath: {temperature: 40 °C, convection: textbook}
supply: {ph: 9.5}

limits:
  contact_time: 10 min
  seat_time: 10 min

as_built:
  tilt: 1 deg
  gap_skew: 0.5 mm
