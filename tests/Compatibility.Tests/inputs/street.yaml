# The keys that every-key.yaml lacks and no import writes. Only SUMO runs its crossing and its bus.
version: 1
name: street
durationSeconds: 240
riders: {car: 1.5, bicycle: 1.1, bus: 25, tram: 80}
junctions:
  - id: Square
    signal:
      cycleSeconds: 60
      phases:
        - {name: main, serves: [West>East], greenSeconds: 30}
        - {name: side, serves: [North>South]}
      crossings:
        - {across: West, phases: [side], peoplePerHour: 120}
      timetable:
        - {fromMin: 2, cycleSeconds: 70, offsetSeconds: 5, greenSeconds: [35, 25]}
      specification:
        groups:
          - {id: Main, movements: [West>East], minProtectedSeconds: 8, redYellowSeconds: 1, conflictsWith: [Side], mayEndAgainst: []}
          - {id: Side, movements: [North>South], givesWayTo: [Main]}
        intergreens:
          - {from: Main, to: [Side], seconds: 5}
        changes:
          - {from: 1, to: [2]}
    movements:
      - {from: West, to: East}
      - {from: North, to: South}
links:
  - {id: West, to: Square, node: Kerb, lengthMetres: 200, shape: [{x: -200, y: 0}, {x: 0, y: 0}]}
  - {id: East, from: Square, lengthMetres: 200, shape: [{x: 0, y: 0}, {x: 200, y: 0}]}
  - {id: North, to: Square, lengthMetres: 200, shape: [{x: 0, y: 200}, {x: 0, y: 0}]}
  - {id: South, from: Square, lengthMetres: 200, shape: [{x: 0, y: 0}, {x: 0, y: -200}]}
demand:
  - {class: hdv, origin: West, toMin: 4, vehPerHour: 400}
  - {class: hdv, origin: North, toMin: 4, vehPerHour: 200}
transit:
  - {id: Bus, mode: bus, route: [West, East], headwaySeconds: 120, stops: [{link: West, beforeEndMetres: 80, dwellSeconds: 15}]}
sensors: {kind: loops, countingMetres: 60}
control:
  serveEmptyLanes: true
  failedDetectors: [North]
  minCycleSeconds: 40
  maxCycleSeconds: 100
  lockedSignals: [Square]
  reviewSeconds: 120
  keepMeasurements: true
