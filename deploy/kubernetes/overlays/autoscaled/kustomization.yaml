# The self-contained platform behind an Ingress, with its workers scaled by KEDA.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: traffic
resources:
  - ../self-contained
components:
  - ../../components/ingress
  - ../../components/autoscaling
