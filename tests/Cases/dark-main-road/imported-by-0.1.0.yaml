version: 1
name: "case"
description: "Imported from case.sumocfg."
durationSeconds: 1800
junctions:
  - {id: "C", x: 300, movements: [{from: "EC", to: "CW", lanes: [0], yieldsTo: [], unsignalled: true}, {from: "WC", to: "CE", lanes: [0], yieldsTo: [], unsignalled: true}], signal: {cycleSeconds: 67, offsetSeconds: 51, phases: [{greenSeconds: 10, yellowSeconds: 4, allRedSeconds: 53}]}}
links:
  - {id: "CE", from: "C", lengthMetres: 302, storageVehicles: 40.3, shape: [{x: 302, y: -1.6}, {x: 600, y: -1.6}]}
  - {id: "CW", from: "C", lengthMetres: 302, storageVehicles: 40.3, shape: [{x: 298, y: 1.6}, {x: 0, y: 1.6}]}
  - {id: "EC", to: "C", lengthMetres: 298, storageVehicles: 39.7, shape: [{x: 600, y: 1.6}, {x: 302, y: 1.6}]}
  - {id: "WC", to: "C", lengthMetres: 298, storageVehicles: 39.7, shape: [{x: 0, y: -1.6}, {x: 298, y: -1.6}]}
demand:
  - {class: "hdv", origin: "EC", destination: "CW", toMin: 15, vehPerHour: 399.96}
  - {class: "hdv", origin: "EC", destination: "CW", fromMin: 15, toMin: 30, vehPerHour: 266.64}
  - {class: "hdv", origin: "WC", destination: "CE", toMin: 15, vehPerHour: 399.96}
  - {class: "hdv", origin: "WC", destination: "CE", fromMin: 15, toMin: 30, vehPerHour: 266.64}
control:
  cavHeadwaySeconds: 1.7
  hdvHeadwaySeconds: 2
  saturationFlow: 1800
vehicles:
  lengthMetres: 5
  standstillGapMetres: 2.5
  hdvReactionSeconds: 1
sumoConfig: "case.sumocfg"
