# What every Deployment of a service or solver has in common. Its container has to be named "service".
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: service.yaml
    target: {kind: Deployment}
