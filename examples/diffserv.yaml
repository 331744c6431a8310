# Boussada's Table I, in Mbit/s: throughput and instability against capacity, which Figures 3 to 5 rest on.
streaming:
  - {arrivals: 0.1, duration: 10, rate: 10}
  - {arrivals: 0.1, duration: 20, rate: 5}
queues:
  - {load: 3, peak_rate: 1, weight: 0.2}
  - {load: 5, peak_rate: 2, weight: 0.3}
  - {load: 2, peak_rate: 3, weight: 0.5}
capacity: {from: 41, to: 91, steps: 11}
instability: [0.05, 0.015, 0.001]
