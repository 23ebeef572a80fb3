# Both images must be based on Debian or Ubuntu.
ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-21
ARG JAVA_IMAGE=eclipse-temurin:21-jre

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --quiet -Dquick -Dmaven.test.skip=true package

FROM ${JAVA_IMAGE}
RUN dpkg --status libsctp1 curl >/dev/null 2>&1 \
    || (apt-get update && apt-get install -y --no-install-recommends libsctp1 curl && rm -rf /var/lib/apt/lists/*)
RUN useradd --uid 10001 --create-home --home-dir /var/lib/cbc cbc \
    && printf '#!/bin/sh\nexec java -XX:+ExitOnOutOfMemoryError $JAVA_OPTS -jar /opt/cbc/cbc.jar "$@"\n' >/usr/local/bin/cbc \
    && chmod 755 /usr/local/bin/cbc
COPY --from=build /src/cbc-api/target/cbc.jar /opt/cbc/cbc.jar
USER 10001
WORKDIR /var/lib/cbc
ENV SERVER_ADDRESS=0.0.0.0 CBC_N50_ADDRESS=0.0.0.0 CBC_N50_PORT=7777 LANG=C.UTF-8
# The heap is 1 GiB, or 60% of the container's memory if that is more.
ENV JAVA_OPTS="-Xms1g -XX:MaxRAMPercentage=60"
# The embedded PostgreSQL keeps its data below it.
VOLUME /var/lib/cbc
EXPOSE 8080 7777
ENTRYPOINT ["cbc"]
CMD ["serve"]
