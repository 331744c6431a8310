# A forecast is stamped with the time that it is about, so these queries reach past now().
apiVersion: 1
groups:
  - orgId: 1
    name: queuecast
    folder: queuecast
    interval: 10s
    rules:
      - uid: queuecast-loss
        title: Packet loss is likely
        condition: C
        for: 10s
        noDataState: OK
        execErrState: Error
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.source }}/{{ $labels.queue }} is likely to drop packets within 10 s"
        data:
          - refId: A
            datasourceUid: queuecast
            relativeTimeRange: {from: 600, to: 0}
            model:
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("loss_probability") FROM "queuecast_forecast"
                WHERE "horizon" = '10s' AND time > now() - 1m AND time < now() + 1m GROUP BY "source", "queue"
          - refId: B
            datasourceUid: __expr__
            model: {type: reduce, expression: A, reducer: last}
          - refId: C
            datasourceUid: __expr__
            model:
              type: threshold
              expression: B
              conditions:
                - evaluator: {type: gt, params: [0.7]}
      - uid: queuecast-class-loss
        title: A declared model expects loss
        condition: C
        for: 5m
        noDataState: OK
        execErrState: Error
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.source }}/{{ $labels.queue }}: {{ $labels.model }} expects class {{ $labels.class }} to lose over 5%"
        data:
          - refId: A
            datasourceUid: queuecast
            relativeTimeRange: {from: 600, to: 0}
            model:
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("loss_ratio") FROM "queuecast_class"
                WHERE time > now() - 10m GROUP BY "source", "queue", "model", "class"
          - refId: B
            datasourceUid: __expr__
            model: {type: reduce, expression: A, reducer: last}
          - refId: C
            datasourceUid: __expr__
            model:
              type: threshold
              expression: B
              conditions:
                - evaluator: {type: gt, params: [0.05]}
      - uid: queuecast-skill
        title: Forecasts have lost their skill
        condition: C
        for: 5m
        noDataState: OK
        execErrState: Error
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.source }}/{{ $labels.queue }}: forecasts are worse than a moving average"
        data:
          - refId: A
            datasourceUid: queuecast
            relativeTimeRange: {from: 600, to: 0}
            model:
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("skill") FROM "queuecast_score"
                WHERE "horizon" = '1s' AND "outcomes" > 100 AND time > now() - 10m GROUP BY "source", "queue"
          - refId: B
            datasourceUid: __expr__
            model: {type: reduce, expression: A, reducer: last}
          - refId: C
            datasourceUid: __expr__
            model:
              type: threshold
              expression: B
              conditions:
                - evaluator: {type: lt, params: [-0.1]}
      - uid: queuecast-silent
        title: No measurements arrive
        condition: C
        for: 0s
        noDataState: Alerting
        execErrState: Error
        labels: {severity: critical}
        annotations:
          summary: "queuecast has written nothing for 5 minutes"
        data:
          - refId: A
            datasourceUid: queuecast
            relativeTimeRange: {from: 600, to: 0}
            model:
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT count("seconds") FROM "queuecast_queue" WHERE time > now() - 5m
          - refId: B
            datasourceUid: __expr__
            model: {type: reduce, expression: A, reducer: last}
          - refId: C
            datasourceUid: __expr__
            model:
              type: threshold
              expression: B
              conditions:
                - evaluator: {type: lt, params: [1]}
