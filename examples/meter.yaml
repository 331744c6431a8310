# An RFC 2698 meter on bursty traffic: the share of each colour as the committed rate rises.
cir: 4M
cbs: 30KB
pir: 12M
pbs: 60KB
traffic:
  generator: [[-1, 1], [4, -4]]
  rates: [300, 1400]
  bytes: 1250
  seconds: 300
sweep:
  cir: {from: 1e6, to: 12e6, steps: 12}
