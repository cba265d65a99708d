apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: traffic
resources:
  - namespace.yaml
  - web.yaml
  - estimation.yaml
  - routing.yaml
  - optimization.yaml
  - simulation.yaml
  - network-policies.yaml
components:
  - ../components/service
configMapGenerator:
  - name: traffic
    literals:
      - ASPNETCORE_HTTP_PORTS=8080
      - HOME=/tmp
      - Logging__Console__FormatterName=json
      - Logging__LogLevel__Microsoft.AspNetCore=Warning
      - Traffic__DrainSeconds=20
