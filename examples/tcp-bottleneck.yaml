# Chen's Figure 1: 18 Reno sources and UDP on a 1 Mbit/s link.
link_mbps: 1
buffer: 30
packet_bytes: 1500
seconds: 60
periods: 120
sources:
  - type: tcp
    mbps: [0.12, 0.13, 0.14, 0.15, 0.16, 0.17, 0.18, 0.19, 0.2, 0.2, 0.21, 0.22, 0.23, 0.24, 0.25, 0.26, 0.27, 0.28]
    rtt_ms: 200
    max_window: 43
  - {type: udp, mbps: 0.4}
