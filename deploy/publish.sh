#!/bin/sh
# Publishes one service as its container image holds it. FOLDER/service starts it.
# usage: deploy/publish.sh web|estimation|routing|optimization|simulation|example-solver FOLDER [options of dotnet publish]
set -eu
service=$1
folder=$2
shift 2
case $service in
  web) source=web ;;
  estimation) source=services/Estimation ;;
  routing) source=services/Routing ;;
  optimization) source=services/Optimization ;;
  simulation) source=services/Simulation ;;
  example-solver) source=examples/csharp-solver ;;
  *) echo "There is no service '$service'." >&2; exit 2 ;;
esac

project=$(ls "$(dirname "$0")/../$source"/*.csproj)
dotnet publish "$project" --output "$folder" --nologo --verbosity quiet "$@"
ln -sf "$(basename "$project" .csproj)" "$folder/service"
