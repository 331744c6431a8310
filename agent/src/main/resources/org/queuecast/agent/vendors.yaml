# CISCO-CLASS-BASED-QOS-MIB. Rows are indexed by policy and object. There is no count of sent packets.
- name: cisco
  interface: {index: [1], via: [1.3.6.1.4.1.9.9.166.1.1.1.1.4]}    # cbQosIfIndex
  label:
    - {index: [1], via: [1.3.6.1.4.1.9.9.166.1.1.1.1.3], words: {1: in, 2: out}}    # cbQosPolicyDirection
    - {index: [1, 2], via: [1.3.6.1.4.1.9.9.166.1.5.1.1.2, 1.3.6.1.4.1.9.9.166.1.7.1.1.1]}    # cbQosConfigIndex, cbQosCMName
  offered_packets: 1.3.6.1.4.1.9.9.166.1.15.1.1.3     # cbQosCMPrePolicyPkt64
  offered_bytes: 1.3.6.1.4.1.9.9.166.1.15.1.1.6       # cbQosCMPrePolicyByte64
  dropped_packets: 1.3.6.1.4.1.9.9.166.1.15.1.1.14    # cbQosCMDropPkt64
  dropped_bytes: 1.3.6.1.4.1.9.9.166.1.15.1.1.17      # cbQosCMDropByte64

# JUNIPER-COS-MIB. Rows are indexed by interface and queue number.
- name: juniper
  interface: {index: [1]}
  label:
    - {index: [2], prefix: "queue "}
  sent_packets: 1.3.6.1.4.1.2636.3.15.4.1.7    # jnxCosQstatTxedPkts
  sent_bytes: 1.3.6.1.4.1.2636.3.15.4.1.9      # jnxCosQstatTxedBytes
  dropped_packets:
    - 1.3.6.1.4.1.2636.3.15.4.1.11             # jnxCosQstatTailDropPkts
    - 1.3.6.1.4.1.2636.3.15.4.1.13             # jnxCosQstatTotalRedDropPkts
