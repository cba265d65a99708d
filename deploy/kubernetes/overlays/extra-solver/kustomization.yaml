# The self-contained platform and examples/csharp-solver. Your own solver needs only another name and image.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: traffic
resources:
  - ../self-contained
  - solver.yaml
components:
  - ../../components/service
