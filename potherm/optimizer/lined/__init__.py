"""The search that chooses liners, material and throttle too, and keeps the limits as built.

It works on three levels. The ring model is quick enough for many starts. The frozen-flow model,
with tilt, a heel and a foot, corrects it at each plate that it proposes. OpenFOAM and the
assessment confirm the winner, and whatever they add is kept in reserve for another attempt.
"""
