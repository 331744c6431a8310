# Chydzinski's Figures 1 and 2: losses and their intensity over time, from five start lengths.
generator:
  - [-0.2772, 0.1310, 0.1462]
  - [0.0734, -0.1458, 0.0724]
  - [0.0664, 0.0973, -0.1637]
rates: [4.17575, 0.3202, 0.05271]
buffer: 40
service: {type: hyperexponential, probabilities: [0.2, 0.8], rates: [0.6, 3]}
drop: {type: power, min: 20, max: 40, p: 0, q: 1}
start: {queue: 0, phase: 1}
times: {from: 1, to: 80, steps: 80}
sweep:
  start.queue: [0, 10, 20, 30, 40]
