#!/bin/sh
# Packs the traffic tool and the libraries that solver authors use.
# usage: deploy/pack.sh FOLDER [options of dotnet pack]
set -eu
folder=$1
shift
root=$(dirname "$0")/..
grep -l '<IsPackable>true' "$root"/libraries/*/*.csproj "$root"/*/*.csproj | while read -r project; do
  dotnet pack "$project" --output "$folder" --nologo --verbosity quiet "$@" </dev/null
done
