# OpenConfig's interfaces.
- name: interfaces
  path: interfaces/interface
  subscribe: [interfaces/interface/state, interfaces/interface/ethernet/state/port-speed]
  interface_name: counters/name    # for a device that leaves the key out of the path
  status: state/oper-status
  speed: ethernet/state/port-speed
  sent_bytes: counters/out-octets
  total_sent_packets: counters/out-pkts
  sent_packets: [counters/out-unicast-pkts, counters/out-multicast-pkts, counters/out-broadcast-pkts]
  dropped_packets: counters/out-discards

# OpenConfig's QoS. Queue lengths are in bytes.
- name: qos
  path: qos/interfaces/interface/output/queues/queue
  subscribe: qos/interfaces/interface/output/queues/queue/state
  queues: true
  sent_bytes: state/transmit-octets
  sent_packets: state/transmit-pkts
  dropped_packets: state/dropped-pkts
  dropped_bytes: state/dropped-octets
  queue_bytes: state/avg-queue-len
  peak_bytes: state/max-queue-len

# Juniper's queue monitor.
- name: juniper
  path: junos/system/linecard/qmon-sw
  within: egress
  queues: true
  sent_bytes: bytes
  sent_packets: packets
  dropped_packets: [tail-drop-packets, red-drop-packets-color-0, red-drop-packets-color-1, red-drop-packets-color-2, red-drop-packets-color-3]
  peak_bytes: peak-buffer-occupancy-bytes
