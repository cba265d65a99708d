apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: api
spec:
  secretTargetRef:
    - {parameter: token, name: traffic, key: SCALER_KEY}
