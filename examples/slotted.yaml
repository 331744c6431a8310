# Chen's time-variant queue: the last source is on for 50 slots, then off for 50.
sources:
  - {probability: 0.05}
  - {probability: 0.1}
  - {probability: 0.15}
  - {probability: 0.3, on: 50, off: 50}
beta: 0.5
J: 10
slots: {from: 0, to: 300, steps: 61}
