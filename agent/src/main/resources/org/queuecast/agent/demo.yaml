# The models that the demo's queues declare.
- match: simulated/uplink
  red: {min: 40, max: 120}
  tcp: {flows: 20, rtt: 40ms}
- match: simulated/video
  meter: {cir: 5M, cbs: 100KB, pir: 9M, pbs: 100KB}
  class_red:
    - {name: premium, share: 30%, min: 80, max: 120}
    - {name: standard, share: 70%, min: 30, max: 90}
