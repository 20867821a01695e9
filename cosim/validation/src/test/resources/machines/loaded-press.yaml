# Wide tolerances on what the dynamics depends on, a forming load, and dry friction in the guide.
format: 1
name: Loaded crank press
units: {length: mm, angle: deg}
parameters:
  r: {value: 50, tolerance: 1}
  zero: {value: 0, tolerance: 2}
  ram_mass: {value: 3, tolerance: 0.9}
  stall: {value: 12, tolerance: 2.5}
  forming: {value: 60, tolerance: 20}
ground: {O: [0, 0]}
links:
  crank: {points: {O: [0, 0], A: [r, 0]}, mass: 0.8, inertia: 0.03}
  rod: {points: {A: [0, 0], P: [150, 0]}, mass: 0.15, com: [75, 0], inertia: 2.8e-4}
  ram: {points: {P: [0, 0]}, mass: ram_mass}
slides:
  guide: {link: ram, point: P, through: [0, 0], angle: 90}
coordinates: {phi: {angle: crank, offset: zero}, s: {y: P, link: ram, scale: -1}}
inputs: [phi]
start: {at: {phi: 0}, rate: {phi: 360}, near: {P: [0, -141]}}
forces:
  - {type: motor, coordinate: phi, stall: stall, free_speed: 380}
  - {type: friction, coordinate: s, dry: 3}
  - {type: load, coordinate: s, forward: [[180, 0], [195, -forming], [205, -forming]]}
sensors: {phi: {resolution: 0.036}, s: {resolution: 0.005}}
