# With nothing set, queuecast watches this machine's own queues.
# After a change: sudo queuecast check /etc/queuecast/queuecast.yaml && sudo systemctl reload queuecast
listen: 127.0.0.1:9470

# Secrets go in /etc/queuecast/environment, as NAME=value lines that only root can read.
# influx:
#   url: http://localhost:8086
#   bucket: queuecast
#   org: example

# 'queuecast discover HOST' prints this section for a router.
# routers:
#   - host: 192.0.2.1
#     community: {env: SNMP_COMMUNITY}
