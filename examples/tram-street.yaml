# yaml-language-server: $schema=../scenarios/scenario.schema.json
#
# A crossroads with four crossings, a tram line and a bus line. Only SUMO runs those:
#
#     traffic compare examples/tram-street.yaml --plant sumo --controllers fixed,actuated,lookahead
version: 1
name: tram-street
description: An invented crossroads where a tram street meets a main road, with a crossing on each arm.
durationSeconds: 1800

riders: {tram: 80}

junctions:
  - id: square
    signal:
      cycleSeconds: 70
      phases:
        # Every turn crosses people who have walk, so it has to be one that gives way.
        - name: main road
          serves: [west-in, east-in]
          permits: [west-in>north-out, west-in>south-out, east-in>north-out, east-in>south-out]
          greenSeconds: 36
        - name: tram street
          serves: [north-in, south-in]
          permits: [north-in>west-out, north-in>east-out, south-in>west-out, south-in>east-out]
      crossings:
        # Each spans both directions of its street. Two lanes make 6.4 m, which take 6 s to clear.
        - {across: north-in, phases: [main road], peoplePerHour: 60}
        - {across: south-in, phases: [main road], peoplePerHour: 60}
        # 14 m take 12 s, so the tram street's green outlasts walk by 7 s, and then has its 5 s of yellow and all-red.
        - {across: west-in, phases: [tram street], peoplePerHour: 120, lengthMetres: 14}
        - {across: east-in, phases: [tram street], peoplePerHour: 40, lengthMetres: 14}

links:
  - {id: west-in, to: square, lengthMetres: 300, lanes: 2, shape: [{x: -300, y: 0}, {x: 0, y: 0}]}
  - {id: west-out, from: square, lengthMetres: 300, lanes: 2, shape: [{x: 0, y: 0}, {x: -300, y: 0}]}
  - {id: east-in, to: square, lengthMetres: 300, lanes: 2, shape: [{x: 300, y: 0}, {x: 0, y: 0}]}
  - {id: east-out, from: square, lengthMetres: 300, lanes: 2, shape: [{x: 0, y: 0}, {x: 300, y: 0}]}
  - {id: north-in, to: square, lengthMetres: 250, speedKmh: 40, shape: [{x: 0, y: 250}, {x: 0, y: 0}]}
  - {id: north-out, from: square, lengthMetres: 250, speedKmh: 40, shape: [{x: 0, y: 0}, {x: 0, y: 250}]}
  - {id: south-in, to: square, lengthMetres: 250, speedKmh: 40, shape: [{x: 0, y: -250}, {x: 0, y: 0}]}
  - {id: south-out, from: square, lengthMetres: 250, speedKmh: 40, shape: [{x: 0, y: 0}, {x: 0, y: -250}]}

demand:
  - {class: hdv, origin: west-in, destination: east-out, toMin: 30, vehPerHour: 500}
  - {class: hdv, origin: west-in, destination: south-out, toMin: 30, vehPerHour: 60}
  - {class: hdv, origin: east-in, destination: west-out, toMin: 30, vehPerHour: 450}
  - {class: hdv, origin: east-in, destination: north-out, toMin: 30, vehPerHour: 50}
  - {class: hdv, origin: north-in, toMin: 30, vehPerHour: 100}
  - {class: hdv, origin: south-in, toMin: 30, vehPerHour: 100}

# A line runs one way. The tram stops before the signal going south, and after it going north.
transit:
  - id: 1 south
    mode: tram
    route: [north-in, south-out]
    headwaySeconds: 300
    stops: [{link: north-in, beforeEndMetres: 5, dwellSeconds: 25}]
  - id: 1 north
    mode: tram
    route: [south-in, north-out]
    headwaySeconds: 300
    fromMin: 2
    stops: [{link: north-out, beforeEndMetres: 190, dwellSeconds: 25}]
  - id: 40 east
    mode: bus
    route: [west-in, east-out]
    headwaySeconds: 400
    stops: [{link: west-in, beforeEndMetres: 80, dwellSeconds: 15}]
