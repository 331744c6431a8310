# Every section of a config. All of them are optional. docs/config.md has each key.
listen: 127.0.0.1:9470
# tls: {certificate: cert.pem, key: key.pem}
history: {retention: 7d, hourly_retention: 400d, max_size: 1GiB}

influx:
  url: http://localhost:8086
  org: example
  bucket: queuecast
  token: {env: INFLUX_TOKEN}

local: true

routers:
  - name: edge1
    host: 192.0.2.1
    community: {env: SNMP_COMMUNITY}
    interval: 10s
    interfaces: ["Gi0/0/*"]
  - name: core1
    host: 192.0.2.2
    user: monitor
    auth: sha256
    auth_password: {file: /etc/queuecast/auth}
    privacy: aes128
    privacy_password: {file: /etc/queuecast/privacy}

gnmi:
  - {name: spine1, host: "192.0.2.3:57400", interval: 10s}

sflow: {listen: "0.0.0.0:6343", allow: [192.0.2.0/24]}

prometheus:
  - {url: "http://localhost:9090", filter: 'job="snmp"'}

influx_sources:
  - {url: "http://localhost:8086", bucket: telegraf}

captures:
  - {name: mirror, interface: eth1, direction: in, filter: "not port 22", split: dscp}

defaults:
  horizons: [10s, 1m, 5m, 6h, 24h]
  loss_budget: 0.1%
  delay_budget: 100ms

queues:
  - {match: "*/lo", ignore: true}
  - {match: "edge1/Gi0/0/1", link_rate: 200M, buffer: 50ms}
  - match: mirror/eth1
    link_rate: 100M
    buffer: 500
    horizons: [100ms, 1s, 10s]
    red: {min: 100, max: 300, max_probability: 10%}
    class_red:
      - {name: business, dscp: [26, 34], min: 300, max: 500}
      - {name: rest, min: 100, max: 300}
    meter: {cir: 50M, cbs: 256KiB, pir: 90M, pbs: 512KiB}
    wfq:
      priority: [46]
      queues:
        - {name: business, dscp: [26, 34], weight: 3}
        - {name: rest, weight: 1}
    tcp: {}

alerts:
  rules:
    - {name: LossSoon, when: forecast.expected_losses, horizon: 5m, above: 1000, clear: 200, for: 30s}
    - {name: ClassLoss, when: class.loss_ratio, above: 5%, queues: "mirror/*", severity: info}
  receivers:
    - {type: alertmanager, url: "http://localhost:9093"}
