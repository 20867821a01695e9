# Passes a change point twice a turn. Opposite sides share a parameter, so every build is a parallelogram.
format: 1
name: Parallelogram
units: {length: mm, angle: deg}
parameters:
  side: {value: 40, tolerance: 0.1}
  base: {value: 100, tolerance: 0.1}
ground: {O: [0, 0], Q: [base, 0]}
links:
  crank: {points: {O: [0, 0], A: [side, 0]}, mass: 0.5, inertia: 0.004}
  coupler: {points: {A: [0, 0], B: [base, 0]}, mass: 0.2, com: [50, 0], inertia: 2.0e-4}
  follower: {points: {Q: [0, 0], B: [side, 0]}, mass: 0.1, com: [20, 0], inertia: 1.0e-3}
coordinates: {phi: {angle: crank}, psi: {angle: follower}}
inputs: [phi]
start: {at: {phi: 70}, rate: {phi: 300}, near: {B: [114, 38]}}
forces:
  - {type: motor, coordinate: phi, stall: 1, free_speed: 380}
sensors: {phi: {resolution: 0.036}, psi: {resolution: 0.036}}
