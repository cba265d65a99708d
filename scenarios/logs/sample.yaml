# yaml-language-server: $schema=../scenario.schema.json
#
# The street of the bundled log. To make that again, in this folder:
#
#     traffic run sample.yaml --controller as-built --events --out run && zip -9j sample.zip run/events.csv run/detectors.csv
#
# Its faults are on purpose. The offsets stop eastbound traffic for an hour, and then give it a green wave. At 101 nobody
# turns left from the east, at 102 the north arm has more traffic than green, and at 103 phases 4 and 8 were left on maximum recall.
version: 2
name: sample-street
description: An invented street with three coordinated, actuated signals.
durationSeconds: 7200

junctions:
  - id: "101"
    x: 0
    y: 0
    movements:
      - {from: eb0, to: eb1, lanes: [0, 1]}
      - {from: eb0, to: s101-out, lanes: [0]}
      - {from: eb0, to: n101-out, lanes: [2]}
      - {from: wb1, to: wb0, lanes: [0, 1]}
      - {from: wb1, to: n101-out, lanes: [0]}
      - {from: wb1, to: s101-out, lanes: [2]}
      - {from: n101, to: s101-out}
      - {from: n101, to: wb0}
      - {from: s101, to: n101-out}
      - {from: s101, to: eb1}
    signal:
      design:
        phases:
          - {number: 1, serves: [wb1>s101-out], yellowSeconds: 3, allRedSeconds: 2, minGreenSeconds: 5, passageSeconds: 2}
          - {number: 2, serves: [eb0>eb1, eb0>s101-out], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 15}
          - {number: 5, ring: 2, serves: [eb0>n101-out], yellowSeconds: 3, allRedSeconds: 2, minGreenSeconds: 5, passageSeconds: 2}
          - {number: 6, ring: 2, serves: [wb1>wb0, wb1>n101-out], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 15}
          - {number: 4, barrier: 2, serves: [n101], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 7, passageSeconds: 2.5,
             dualEntry: true, walkSeconds: 6, dontWalkSeconds: 12, pedestrianCallsPerHour: 10}
          - {number: 8, ring: 2, barrier: 2, serves: [s101], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 7, passageSeconds: 2.5,
             dualEntry: true}
        detectors:
          - {channel: 1, link: wb1, lanes: [2], phases: [1], lengthMetres: 12}
          - {channel: 2, link: eb0, lanes: [0], phases: [2], setbackMetres: 100, lengthMetres: 2}
          - {channel: 3, link: eb0, lanes: [1], phases: [2], setbackMetres: 100, lengthMetres: 2}
          - {channel: 4, link: n101, phases: [4], lengthMetres: 15}
          - {channel: 5, link: eb0, lanes: [2], phases: [5], lengthMetres: 12}
          - {channel: 6, link: wb1, lanes: [0], phases: [6], setbackMetres: 100, lengthMetres: 2}
          - {channel: 7, link: wb1, lanes: [1], phases: [6], setbackMetres: 100, lengthMetres: 2}
          - {channel: 8, link: s101, phases: [8], lengthMetres: 15}
      plans:
        - {fromMin: 0, type: coordinated, cycleSeconds: 90, offsetSeconds: 0, referencePhases: [2, 6], splits: [
            {phase: 1, seconds: 15}, {phase: 2, seconds: 49}, {phase: 4, seconds: 26},
            {phase: 5, seconds: 15}, {phase: 6, seconds: 49}, {phase: 8, seconds: 26}]}
        - {fromMin: 60, type: coordinated, cycleSeconds: 90, offsetSeconds: 0, referencePhases: [2, 6], splits: [
            {phase: 1, seconds: 15}, {phase: 2, seconds: 49}, {phase: 4, seconds: 26},
            {phase: 5, seconds: 15}, {phase: 6, seconds: 49}, {phase: 8, seconds: 26}]}
  - id: "102"
    x: 500
    y: 0
    movements:
      - {from: eb1, to: eb2, lanes: [0, 1]}
      - {from: eb1, to: s102-out, lanes: [0]}
      - {from: eb1, to: n102-out, lanes: [2]}
      - {from: wb2, to: wb1, lanes: [0, 1]}
      - {from: wb2, to: n102-out, lanes: [0]}
      - {from: wb2, to: s102-out, lanes: [2]}
      - {from: n102, to: s102-out}
      - {from: n102, to: wb1}
      - {from: s102, to: n102-out}
      - {from: s102, to: eb2}
    signal:
      design:
        phases:
          - {number: 1, serves: [wb2>s102-out], yellowSeconds: 3, allRedSeconds: 2, minGreenSeconds: 5, passageSeconds: 2}
          - {number: 2, serves: [eb1>eb2, eb1>s102-out], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 15}
          - {number: 5, ring: 2, serves: [eb1>n102-out], yellowSeconds: 3, allRedSeconds: 2, minGreenSeconds: 5, passageSeconds: 2}
          - {number: 6, ring: 2, serves: [wb2>wb1, wb2>n102-out], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 15}
          - {number: 4, barrier: 2, serves: [n102], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 7, passageSeconds: 2.5,
             dualEntry: true, walkSeconds: 6, dontWalkSeconds: 12, pedestrianCallsPerHour: 10}
          - {number: 8, ring: 2, barrier: 2, serves: [s102], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 7, passageSeconds: 2.5,
             dualEntry: true}
        detectors:
          - {channel: 1, link: wb2, lanes: [2], phases: [1], lengthMetres: 12}
          - {channel: 2, link: eb1, lanes: [0], phases: [2], setbackMetres: 100, lengthMetres: 2}
          - {channel: 3, link: eb1, lanes: [1], phases: [2], setbackMetres: 100, lengthMetres: 2}
          - {channel: 4, link: n102, phases: [4], lengthMetres: 15}
          - {channel: 5, link: eb1, lanes: [2], phases: [5], lengthMetres: 12}
          - {channel: 6, link: wb2, lanes: [0], phases: [6], setbackMetres: 100, lengthMetres: 2}
          - {channel: 7, link: wb2, lanes: [1], phases: [6], setbackMetres: 100, lengthMetres: 2}
          - {channel: 8, link: s102, phases: [8], lengthMetres: 15}
      plans:
        - {fromMin: 0, type: coordinated, cycleSeconds: 90, offsetSeconds: 62, referencePhases: [2, 6], splits: [
            {phase: 1, seconds: 15}, {phase: 2, seconds: 49}, {phase: 4, seconds: 26},
            {phase: 5, seconds: 15}, {phase: 6, seconds: 49}, {phase: 8, seconds: 26}]}
        - {fromMin: 60, type: coordinated, cycleSeconds: 90, offsetSeconds: 25, referencePhases: [2, 6], splits: [
            {phase: 1, seconds: 15}, {phase: 2, seconds: 49}, {phase: 4, seconds: 26},
            {phase: 5, seconds: 15}, {phase: 6, seconds: 49}, {phase: 8, seconds: 26}]}
  - id: "103"
    x: 1000
    y: 0
    movements:
      - {from: eb2, to: eb3, lanes: [0, 1]}
      - {from: eb2, to: s103-out, lanes: [0]}
      - {from: eb2, to: n103-out, lanes: [2]}
      - {from: wb3, to: wb2, lanes: [0, 1]}
      - {from: wb3, to: n103-out, lanes: [0]}
      - {from: wb3, to: s103-out, lanes: [2]}
      - {from: n103, to: s103-out}
      - {from: n103, to: wb2}
      - {from: s103, to: n103-out}
      - {from: s103, to: eb3}
    signal:
      design:
        phases:
          - {number: 1, serves: [wb3>s103-out], yellowSeconds: 3, allRedSeconds: 2, minGreenSeconds: 5, passageSeconds: 2}
          - {number: 2, serves: [eb2>eb3, eb2>s103-out], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 15}
          - {number: 5, ring: 2, serves: [eb2>n103-out], yellowSeconds: 3, allRedSeconds: 2, minGreenSeconds: 5, passageSeconds: 2}
          - {number: 6, ring: 2, serves: [wb3>wb2, wb3>n103-out], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 15}
          - {number: 4, barrier: 2, serves: [n103], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 7, passageSeconds: 2.5,
             dualEntry: true, walkSeconds: 6, dontWalkSeconds: 12, pedestrianCallsPerHour: 10, recall: maximum}
          - {number: 8, ring: 2, barrier: 2, serves: [s103], yellowSeconds: 4, allRedSeconds: 2, minGreenSeconds: 7, passageSeconds: 2.5,
             dualEntry: true, recall: maximum}
        detectors:
          - {channel: 1, link: wb3, lanes: [2], phases: [1], lengthMetres: 12}
          - {channel: 2, link: eb2, lanes: [0], phases: [2], setbackMetres: 100, lengthMetres: 2}
          - {channel: 3, link: eb2, lanes: [1], phases: [2], setbackMetres: 100, lengthMetres: 2}
          - {channel: 4, link: n103, phases: [4], lengthMetres: 15}
          - {channel: 5, link: eb2, lanes: [2], phases: [5], lengthMetres: 12}
          - {channel: 6, link: wb3, lanes: [0], phases: [6], setbackMetres: 100, lengthMetres: 2}
          - {channel: 7, link: wb3, lanes: [1], phases: [6], setbackMetres: 100, lengthMetres: 2}
          - {channel: 8, link: s103, phases: [8], lengthMetres: 15}
      plans:
        - {fromMin: 0, type: coordinated, cycleSeconds: 90, offsetSeconds: 34, referencePhases: [2, 6], splits: [
            {phase: 1, seconds: 15}, {phase: 2, seconds: 49}, {phase: 4, seconds: 26},
            {phase: 5, seconds: 15}, {phase: 6, seconds: 49}, {phase: 8, seconds: 26}]}
        - {fromMin: 60, type: coordinated, cycleSeconds: 90, offsetSeconds: 50, referencePhases: [2, 6], splits: [
            {phase: 1, seconds: 15}, {phase: 2, seconds: 49}, {phase: 4, seconds: 26},
            {phase: 5, seconds: 15}, {phase: 6, seconds: 49}, {phase: 8, seconds: 26}]}

links:
  - {id: eb0, to: "101", lengthMetres: 500, lanes: 3, shape: [{x: -500, y: 0}, {x: 0, y: 0}]}
  - {id: wb0, from: "101", lengthMetres: 500, lanes: 2, shape: [{x: 0, y: 0}, {x: -500, y: 0}]}
  - {id: eb1, from: "101", to: "102", lengthMetres: 500, lanes: 3}
  - {id: wb1, from: "102", to: "101", lengthMetres: 500, lanes: 3}
  - {id: eb2, from: "102", to: "103", lengthMetres: 500, lanes: 3}
  - {id: wb2, from: "103", to: "102", lengthMetres: 500, lanes: 3}
  - {id: eb3, from: "103", lengthMetres: 500, lanes: 2, shape: [{x: 1000, y: 0}, {x: 1500, y: 0}]}
  - {id: wb3, to: "103", lengthMetres: 500, lanes: 3, shape: [{x: 1500, y: 0}, {x: 1000, y: 0}]}
  - {id: n101, to: "101", lengthMetres: 250, shape: [{x: 0, y: 250}, {x: 0, y: 0}]}
  - {id: n101-out, from: "101", lengthMetres: 250, shape: [{x: 0, y: 0}, {x: 0, y: 250}]}
  - {id: s101, to: "101", lengthMetres: 250, shape: [{x: 0, y: -250}, {x: 0, y: 0}]}
  - {id: s101-out, from: "101", lengthMetres: 250, shape: [{x: 0, y: 0}, {x: 0, y: -250}]}
  - {id: n102, to: "102", lengthMetres: 250, shape: [{x: 500, y: 250}, {x: 500, y: 0}]}
  - {id: n102-out, from: "102", lengthMetres: 250, shape: [{x: 500, y: 0}, {x: 500, y: 250}]}
  - {id: s102, to: "102", lengthMetres: 250, shape: [{x: 500, y: -250}, {x: 500, y: 0}]}
  - {id: s102-out, from: "102", lengthMetres: 250, shape: [{x: 500, y: 0}, {x: 500, y: -250}]}
  - {id: n103, to: "103", lengthMetres: 250, shape: [{x: 1000, y: 250}, {x: 1000, y: 0}]}
  - {id: n103-out, from: "103", lengthMetres: 250, shape: [{x: 1000, y: 0}, {x: 1000, y: 250}]}
  - {id: s103, to: "103", lengthMetres: 250, shape: [{x: 1000, y: -250}, {x: 1000, y: 0}]}
  - {id: s103-out, from: "103", lengthMetres: 250, shape: [{x: 1000, y: 0}, {x: 1000, y: -250}]}

demand:
  - {class: hdv, origin: eb0, destination: eb3, toMin: 120, vehPerHour: 750}
  - {class: hdv, origin: wb3, destination: wb0, toMin: 120, vehPerHour: 450}
  - {class: hdv, origin: n101, destination: s101-out, toMin: 120, vehPerHour: 110}
  - {class: hdv, origin: n101, destination: wb0, toMin: 120, vehPerHour: 40}
  - {class: hdv, origin: s101, destination: n101-out, toMin: 120, vehPerHour: 100}
  - {class: hdv, origin: s101, destination: eb3, toMin: 120, vehPerHour: 40}
  - {class: hdv, origin: eb0, destination: n101-out, toMin: 120, vehPerHour: 45}
  - {class: hdv, origin: eb0, destination: s101-out, toMin: 120, vehPerHour: 20}
  - {class: hdv, origin: wb3, destination: n101-out, toMin: 120, vehPerHour: 20}
  - {class: hdv, origin: n102, destination: s102-out, toMin: 120, vehPerHour: 370}
  - {class: hdv, origin: n102, destination: wb0, toMin: 120, vehPerHour: 40}
  - {class: hdv, origin: s102, destination: n102-out, toMin: 120, vehPerHour: 100}
  - {class: hdv, origin: s102, destination: eb3, toMin: 120, vehPerHour: 40}
  - {class: hdv, origin: eb0, destination: n102-out, toMin: 120, vehPerHour: 45}
  - {class: hdv, origin: eb0, destination: s102-out, toMin: 120, vehPerHour: 20}
  - {class: hdv, origin: wb3, destination: n102-out, toMin: 120, vehPerHour: 20}
  - {class: hdv, origin: wb3, destination: s102-out, toMin: 120, vehPerHour: 45}
  - {class: hdv, origin: n103, destination: s103-out, toMin: 120, vehPerHour: 110}
  - {class: hdv, origin: n103, destination: wb0, toMin: 120, vehPerHour: 40}
  - {class: hdv, origin: s103, destination: n103-out, toMin: 120, vehPerHour: 100}
  - {class: hdv, origin: s103, destination: eb3, toMin: 120, vehPerHour: 40}
  - {class: hdv, origin: eb0, destination: n103-out, toMin: 120, vehPerHour: 45}
  - {class: hdv, origin: eb0, destination: s103-out, toMin: 120, vehPerHour: 20}
  - {class: hdv, origin: wb3, destination: n103-out, toMin: 120, vehPerHour: 20}
  - {class: hdv, origin: wb3, destination: s103-out, toMin: 120, vehPerHour: 45}
