# What every Deployment of a service or solver has in common. Its container has to be named "service".
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: service.yaml
    target: {kind: Deployment}
  # Without the broker, or with a full store, web still answers: with fallback plans, stored runs and the reason.
  - target: {kind: Deployment, name: web}
    patch: |
      - {op: replace, path: /spec/template/spec/containers/0/readinessProbe/httpGet/path, value: /ready}
