# Asfand-E-Yar's Figures 10 to 13: queue, throughput, delay and loss as the second class's thresholds rise.
N: 50
mu: 7
p: 0.3
q: 0.5
full_rates: [12, 6]
reduced_rates: [3, 1.5]
min_thresholds: [9, 11]
max_thresholds: [25, 27]
sweep:
  min_thresholds.2: {from: 11, to: 22, steps: 12}
  max_thresholds.2: {from: 27, to: 38, steps: 12}
