# Every service's image. From the repository's root:
#   docker build -f deploy/Dockerfile --build-arg SERVICE=web --build-arg BASE=sumo -t traffic-web:0.1.0 .
#   docker build -f deploy/Dockerfile --build-arg SERVICE=simulation --build-arg BASE=sumo -t traffic-simulation:0.1.0 .
ARG BASE=aspnet

FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG SERVICE
ARG TARGETARCH
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages,sharing=locked \
    sh deploy/publish.sh "$SERVICE" /app --arch "$TARGETARCH" --no-self-contained

FROM mcr.microsoft.com/dotnet/aspnet:10.0 AS aspnet

# Debian 12 has SUMO 1.15, the version that the tests run against. Maps are read with its netconvert, and with osmium.
FROM debian:12-slim AS sumo
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates libssl3 osmium-tool sumo \
    && rm -rf /var/lib/apt/lists/*
COPY --from=aspnet /usr/share/dotnet /usr/share/dotnet
ENV DOTNET_ROOT=/usr/share/dotnet DOTNET_RUNNING_IN_CONTAINER=true

FROM ${BASE}
WORKDIR /app
COPY --from=build /app .
ENV ASPNETCORE_HTTP_PORTS=8080
EXPOSE 8080
USER 1654:1654
ENTRYPOINT ["/app/service"]
