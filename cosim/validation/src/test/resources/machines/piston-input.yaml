# The input is the piston, so it locks at each dead centre, and the crank goes on into the other assembly.
format: 1
name: Slider-crank read at its piston
units: {length: mm, angle: deg}
parameters:
  r: {value: 50, tolerance: 0.05}
  l: {value: 150, tolerance: 0.05}
ground: {O: [0, 0]}
links:
  crank: {points: {O: [0, 0], A: [r, 0]}, mass: 0.8, inertia: 0.008}
  rod: {points: {A: [0, 0], P: [l, 0]}, mass: 0.15, com: [75, 0], inertia: 2.8e-4}
  slider: {points: {P: [0, 0]}, mass: 1}
slides:
  guide: {link: slider, point: P, through: [0, 20], angle: 0}
coordinates: {s: {x: P, link: slider}, phi: {angle: crank}}
inputs: [s]
start: {at: {s: 147}, rate: {s: -300}, near: {A: [0, 50]}}
forces:
  - {type: motor, coordinate: phi, stall: 1, free_speed: 330}
sensors: {s: {resolution: 0.005}, phi: {resolution: 0.036}}
