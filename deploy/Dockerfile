# From the project's root: docker build -f deploy/Dockerfile -t ctouch-fleet .
FROM maven:3-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -DskipTests package -pl fleet-cli -am

FROM eclipse-temurin:17-jre
RUN useradd --system --uid 10001 --groups dialout --home-dir /data ctouch-fleet \
    && install -d -o ctouch-fleet -m 700 /data
COPY --from=build /src/fleet-cli/target/ctouch-fleet.jar /usr/share/ctouch-fleet/
COPY --chmod=755 deploy/deb/ctouch-fleet /usr/bin/
USER ctouch-fleet
ENV CTOUCH_FLEET_DATA=/data
VOLUME /data
ENTRYPOINT ["ctouch-fleet"]
CMD ["serve"]
