FROM maven:3.9.9-eclipse-temurin-17 AS build
COPY . /source
RUN cd /source && mvn -B -q -Dmaven.test.skip -pl agent -am package

FROM eclipse-temurin:17.0.15_6-jre-jammy
RUN apt-get update && apt-get install -y --no-install-recommends curl libpcap0.8 && rm -rf /var/lib/apt/lists/* \
  && useradd --system --uid 10001 queuecast && install -d -o queuecast /data
COPY --from=build /source/agent/target/lib /opt/queuecast/lib/lib
COPY --from=build /source/agent/target/queuecast-agent.jar /opt/queuecast/lib/queuecast.jar
COPY packaging/bin/queuecast /opt/queuecast/bin/queuecast
USER 10001
EXPOSE 9470
ENTRYPOINT ["/opt/queuecast/bin/queuecast"]
