# Wang and Huang's instantaneous congestion rate rising to the stable one (eq. 11 to 15), for three buffers.
C: 2
arrival: 3
service: 5
retry: 0.5
times: {from: 0, to: 3, steps: 31}
sweep:
  C: [0, 1, 2]
