# Every key that a release has had. Nothing listens at these addresses.
listen: 127.0.0.1:9470
token: {file: secret}
data: checked
history: {retention: 7d, max_size: 1GiB}
influx: {url: "https://127.0.0.1:1", bucket: b, org: o, token: {env: HOME}, api: 2, ca_file: ca.pem}
local: {name: here, interval: 20ms}
cluster: {members: ["127.0.0.1:1"]}
routers:
  - {name: two, host: "127.0.0.1:1", community: {file: secret}, interval: 10s, timeout: 10ms, interfaces: ["Gi*"]}
  - {name: three, host: "127.0.0.1:1", timeout: 10ms, user: u, context: c, auth: sha1, auth_password: {file: secret}, privacy: aes256c, privacy_password: {file: secret}}
vendors:
  - name: own
    dropped_packets: [1.3.6.1.4.1.32473.1, 1.3.6.1.4.1.32473.2]
    sent_bytes: 1.3.6.1.4.1.32473.3
    sent_packets: 1.3.6.1.4.1.32473.4
    dropped_bytes: 1.3.6.1.4.1.32473.5
    queue_packets: 1.3.6.1.4.1.32473.6
    interface: {index: [1], via: [1.3.6.1.4.1.32473.7]}
    label: [{index: [2], words: {1: one}, prefix: "queue "}]
  - {name: offering, dropped_packets: 1.3.6.1.4.1.32473.8, offered_bytes: 1.3.6.1.4.1.32473.9, offered_packets: 1.3.6.1.4.1.32473.10, interface: {index: [1]}, label: [{index: [2]}]}
captures:
  - {name: tap, interface: absent0, filter: tcp, direction: both, split: vlan, kernel_buffer: 8MiB, promiscuous: false}
defaults: {link_rate: 1G, buffer: 50ms, step: 2s, horizons: [10s, 1m], retry_rate: 0.1}
queues:
  - {match: "*/lo", ignore: true}
  - {match: two/*, meter: {cir: 50M, cbs: 256KiB, eir: 10M, ebs: 64KiB}, class_red: [{name: a, share: 30%, min: 5, max: 9}, {name: b, share: 70%, min: 1, max: 9}]}
  - match: tap/*
    red: {min: 100, max: 300, max_probability: 10%, gentle: true}
    class_red: [{name: gold, dscp: [26], min: 300, max: 500, max_probability: 50%}, {name: rest, min: 100, max: 300}]
    meter: {cir: 50M, cbs: 256KiB, pir: 90M, pbs: 512KiB}
    wfq: {priority: [46], queues: [{name: gold, dscp: [26], weight: 3}, {name: rest, weight: 1}]}
    tcp: {flows: 10, rtt: 40ms}
alerts:
  default_rules: false
  rules:
    - {name: A, when: forecast.expected_losses, horizon: 5m, above: 1000, clear: 200, for: 30s, queues: "two/*", severity: info}
    - {name: B, when: score.skill, below: 0}
    - {name: C, when: source.silence, above: 1m}
  receivers:
    - {type: alertmanager, url: "http://127.0.0.1:1"}
    - {type: webhook, name: hook, url: "http://127.0.0.1:1"}
    - {type: slack, url: "http://127.0.0.1:1"}
