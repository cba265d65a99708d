version: 1
name: A short horizon
description: Every key of an experiment file.
scenarios: [../scenarios/defaults.yaml]
controllers: [headway, fixed]
baseline: fixed
plant: builtin
settings:
  control.horizon: [2]
seeds: 1-2
