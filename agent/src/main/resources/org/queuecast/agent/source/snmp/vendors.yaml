# CISCO-CLASS-BASED-QOS-MIB. Rows are indexed by policy and object. There is no count of sent packets.
- name: cisco
  interface: {index: [1], via: [1.3.6.1.4.1.9.9.166.1.1.1.1.4]}    # cbQosIfIndex
  label:
    - {index: [1], via: [1.3.6.1.4.1.9.9.166.1.1.1.1.3], words: {1: in, 2: out}}    # cbQosPolicyDirection
    - {index: [1, 2], via: [1.3.6.1.4.1.9.9.166.1.5.1.1.2, 1.3.6.1.4.1.9.9.166.1.7.1.1.1]}    # cbQosConfigIndex, cbQosCMName
  only:
    - {index: [1], via: [1.3.6.1.4.1.9.9.166.1.1.1.1.3], not: 1}    # cbQosPolicyDirection: input
    - {index: [1], via: [1.3.6.1.4.1.9.9.166.1.1.1.1.2], not: 5}    # cbQosIfType: controlPlane
  actions:
    parent: 1.3.6.1.4.1.9.9.166.1.5.1.1.4             # cbQosParentObjectsIndex
    kind: 1.3.6.1.4.1.9.9.166.1.5.1.1.3               # cbQosObjectsType
    queueing: [4, 5, 6]                               # queueing, randomDetect, trafficShaping
    policing: [7]                                     # police
    queue_packets: 1.3.6.1.4.1.9.9.166.1.18.1.1.1     # cbQosQueueingCurrentQDepth
    buffer_packets: 1.3.6.1.4.1.9.9.166.1.18.1.1.2    # cbQosQueueingMaxQDepth
  offered_packets: 1.3.6.1.4.1.9.9.166.1.15.1.1.3     # cbQosCMPrePolicyPkt64
  offered_bytes: 1.3.6.1.4.1.9.9.166.1.15.1.1.6       # cbQosCMPrePolicyByte64
  dropped_packets: 1.3.6.1.4.1.9.9.166.1.15.1.1.14    # cbQosCMDropPkt64
  dropped_bytes: 1.3.6.1.4.1.9.9.166.1.15.1.1.17      # cbQosCMDropByte64

# JUNIPER-COS-MIB. Rows are indexed by interface and queue number.
- name: juniper
  interface: {index: [1]}
  label:
    - {index: [2], named_by: 1.3.6.1.4.1.2636.3.15.2.1.2, prefix: "queue "}    # jnxCosFcQueueNr
  sent_packets: 1.3.6.1.4.1.2636.3.15.4.1.7    # jnxCosQstatTxedPkts
  sent_bytes: 1.3.6.1.4.1.2636.3.15.4.1.9      # jnxCosQstatTxedBytes
  dropped_packets:
    - 1.3.6.1.4.1.2636.3.15.4.1.11             # jnxCosQstatTailDropPkts
    - 1.3.6.1.4.1.2636.3.15.4.1.13             # jnxCosQstatTotalRedDropPkts
  total_dropped_packets: 1.3.6.1.4.1.2636.3.15.4.1.53    # jnxCosQstatTotalDropPkts, the only one that QFX fills
