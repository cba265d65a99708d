name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  packages:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - name: Check that the tag is the product's version
        run: test "$GITHUB_REF_NAME" = "v$(dotnet msbuild cli -getProperty:Version)"
      - name: Check the manifests, the published services and the packages
        env:
          DEBIAN_FRONTEND: noninteractive
        run: |
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends rabbitmq-server redis-server sumo
          dotnet test tests/Deploy.Tests --configuration Release
      - run: deploy/pack.sh artifacts --no-build
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: artifacts/*.nupkg

  images:
    needs: packages
    runs-on: ubuntu-latest
    permissions:
      contents: read
      packages: write
    strategy:
      matrix:
        service: [web, estimation, routing, optimization, simulation, example-solver]
    steps:
      - uses: actions/checkout@v4
      - uses: docker/setup-qemu-action@v3
      - uses: docker/setup-buildx-action@v3
      - uses: docker/login-action@v3
        with:
          registry: ghcr.io
          username: ${{ github.actor }}
          password: ${{ github.token }}
      - id: image
        uses: docker/metadata-action@v5
        with:
          images: ghcr.io/${{ github.repository_owner }}/traffic-${{ matrix.service }}
          tags: type=semver,pattern={{version}}
      - uses: docker/build-push-action@v6
        with:
          context: .
          file: deploy/Dockerfile
          platforms: linux/amd64,linux/arm64
          build-args: |
            SERVICE=${{ matrix.service }}
            BASE=${{ matrix.service == 'simulation' && 'sumo' || 'aspnet' }}
          tags: ${{ steps.image.outputs.tags }}
          labels: ${{ steps.image.outputs.labels }}
          push: true

  publish:
    needs: images
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - name: Create the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" ./*.nupkg --repo "$GITHUB_REPOSITORY" --generate-notes
      - name: Push to NuGet, if the repository has a key
        env:
          NUGET_API_KEY: ${{ secrets.NUGET_API_KEY }}
        run: test -z "$NUGET_API_KEY" || dotnet nuget push '*.nupkg' --source nuget.org --api-key "$NUGET_API_KEY" --skip-duplicate
