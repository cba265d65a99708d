# Every key of the format but sumoConfig, each at least once with a value that is not its default.
version: 1
name: every-key
description: A signalled crossing with a slip road, and a give-way junction behind it.
credit: Drawn for these tests.
durationSeconds: 360
cavShare: 0.4
junctions:
  - id: Cross
    x: 10
    y: 20
    movements:
      - {from: West, to: Main, lanes: [0, 1]}
      - {from: West, to: South, lanes: [0], unsignalled: true, yieldsTo: [North>South]}
      - {from: North, to: South}
      - {from: North, to: Main}
      - {from: Yard, to: Main, yieldsTo: [West>Main]}
    signal:
      cycleSeconds: 70
      offsetSeconds: 7
      phases:
        - {name: main, serves: [West>Main], permits: [Yard], greenSeconds: 34, minGreenSeconds: 12, yellowSeconds: 4, allRedSeconds: 1}
        - {name: side, serves: [North], greenSeconds: 25, yellowSeconds: 3, allRedSeconds: 3}
  - id: Join
    x: 310
    y: 20
    movements:
      - {from: Main, to: East}
      - {from: Busway, to: East, yieldsTo: [Main]}
links:
  - {id: West, name: High Street, to: Cross, lengthMetres: 300, lanes: 2, speedKmh: 60, storageVehicles: 90, shape: [{x: -290, y: 20}, {x: 10, y: 20}]}
  - {id: North, to: Cross, lengthMetres: 200, shape: [{x: 10, y: 220}, {x: 10, y: 20}]}
  - {id: Yard, to: Cross, lengthMetres: 140, speedKmh: 30, shape: [{x: 110, y: -80}, {x: 10, y: 20}]}
  - {id: South, from: Cross, lengthMetres: 200, shape: [{x: 10, y: 20}, {x: 10, y: -180}]}
  - {id: Main, from: Cross, to: Join, lengthMetres: 300, lanes: 2}
  - {id: Busway, to: Join, lengthMetres: 150, closedToCavs: true, shape: [{x: 310, y: -130}, {x: 310, y: 20}]}
  - {id: East, from: Join, lengthMetres: 200, lanes: 2, shape: [{x: 310, y: 20}, {x: 510, y: 20}]}
demand:
  - {class: cav, origin: West, destination: East, fromMin: 0.5, toMin: 6, vehPerHour: 700}
  - {class: hdv, origin: North, toMin: 6, vehPerHour: 350}
  - {class: hdv, origin: Yard, destination: East, via: [Main], toMin: 6, vehPerHour: 90}
  - {class: hdv, origin: Busway, destination: East, toMin: 6, vehPerHour: 60, keepsClass: true}
incidents:
  - {kind: closure, link: South, fromMin: 1, toMin: 1.5}
  - {kind: capacity, link: North, fromMin: 2, toMin: 4, factor: 0.6}
  - {kind: surge, link: West, fromMin: 3, toMin: 5, factor: 1.5}
sensors:
  rangeMetres: 150
  missedHdvShare: 0.1
  positionNoiseMetres: 1.5
  speedNoiseMetresPerSecond: 0.4
  deadLinks: [Yard]
control:
  horizon: 2
  envelopes: 4
  literal: true
  stepSeconds: 140
  minGreenSeconds: 8
  maxRedSeconds: 100
  maxGreenChangeSeconds: 6
  weights: {w1: 2, w2: 8, w3: 80, w4: 0.002, overflow: 900, signalDelay: 9, detour: 4}
  cavHeadwaySeconds: 1.4
  hdvHeadwaySeconds: 2.2
  calibrateHeadways: false
  saturationFlow: 1750
  smoothing: 0.6
  activateAboveVehicles: 3
  releaseBelowVehicles: 1
  forecast: measured
  routeCavs: false
  maxDestinations: 8
  timeLimitSeconds: 120
  mipGap: 0.02
  tightenMilp: true
  mipWindowVehicles: 4
  backend: highs
  keepPhaseOrder: true
  usePrices: false
vehicles:
  lengthMetres: 4.5
  standstillGapMetres: 1.5
  acceleration: 2.5
  deceleration: 3.5
  maxDeceleration: 7
  hdvReactionSeconds: 1.5
  cavTimeGapSeconds: 0.8
  caccDistanceGain: 0.45
  caccSpeedGain: 0.02
