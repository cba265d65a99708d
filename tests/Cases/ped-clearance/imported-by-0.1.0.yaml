version: 1
name: "case"
description: "Imported from case.sumocfg."
durationSeconds: 1800
junctions:
  - {id: "C", x: 300, y: 300, movements: [{from: "EC", to: "CN", lanes: [0], yieldsTo: ["SC>CN"]}, {from: "EC", to: "CW", lanes: [0, 1], yieldsTo: ["NC>CW", "NC>CS", "NC>CE", "SC>CN", "SC>CW"]}, {from: "EC", to: "CS", lanes: [1], yieldsTo: ["NC>CS", "NC>CE", "SC>CN", "SC>CW", "WC>CE"]}, {from: "NC", to: "CW", lanes: [0], yieldsTo: []}, {from: "NC", to: "CS", lanes: [0, 1], yieldsTo: ["EC>CS", "WC>CS", "WC>CN"]}, {from: "NC", to: "CE", lanes: [1], yieldsTo: ["EC>CS", "SC>CN", "WC>CN"]}, {from: "SC", to: "CE", lanes: [0], yieldsTo: []}, {from: "SC", to: "CN", lanes: [0, 1], yieldsTo: ["EC>CN", "EC>CS", "WC>CN"]}, {from: "SC", to: "CW", lanes: [1], yieldsTo: ["NC>CS", "EC>CS", "WC>CN"]}, {from: "WC", to: "CS", lanes: [0], yieldsTo: ["NC>CS"]}, {from: "WC", to: "CE", lanes: [0, 1], yieldsTo: ["NC>CS", "NC>CE", "SC>CE", "SC>CN", "SC>CW"]}, {from: "WC", to: "CN", lanes: [1], yieldsTo: ["NC>CS", "NC>CE", "EC>CW", "SC>CN", "SC>CW"]}], signal: {cycleSeconds: 90, phases: [{serves: ["NC>CS", "SC>CN"], permits: ["NC>CW", "NC>CE", "SC>CE", "SC>CW"], greenSeconds: 37, yellowSeconds: 0, allRedSeconds: 0}, {serves: ["NC>CS", "SC>CN"], permits: ["NC>CW", "NC>CE", "SC>CE", "SC>CW"], greenSeconds: 5, allRedSeconds: 0}, {serves: ["EC>CW", "WC>CE"], permits: ["EC>CN", "EC>CS", "WC>CS", "WC>CN"], greenSeconds: 37, yellowSeconds: 0, allRedSeconds: 0}, {serves: ["EC>CW", "WC>CE"], permits: ["EC>CN", "EC>CS", "WC>CS", "WC>CN"], greenSeconds: 5, allRedSeconds: 0}]}}
links:
  - {id: "CE", from: "C", lengthMetres: 307.1, lanes: 2, storageVehicles: 79.6, shape: [{x: 310.4, y: 298.4}, {x: 600, y: 298.4}]}
  - {id: "CN", from: "C", lengthMetres: 307.1, lanes: 2, storageVehicles: 79.6, shape: [{x: 301.6, y: 310.4}, {x: 301.6, y: 600}]}
  - {id: "CS", from: "C", lengthMetres: 307.1, lanes: 2, storageVehicles: 79.6, shape: [{x: 298.4, y: 289.6}, {x: 298.4, y: 0}]}
  - {id: "CW", from: "C", lengthMetres: 307.1, lanes: 2, storageVehicles: 79.6, shape: [{x: 289.6, y: 301.6}, {x: 0, y: 301.6}]}
  - {id: "EC", to: "C", lengthMetres: 289.6, lanes: 2, storageVehicles: 77.2, shape: [{x: 600, y: 301.6}, {x: 310.4, y: 301.6}]}
  - {id: "NC", to: "C", lengthMetres: 289.6, lanes: 2, storageVehicles: 77.2, shape: [{x: 298.4, y: 600}, {x: 298.4, y: 310.4}]}
  - {id: "SC", to: "C", lengthMetres: 289.6, lanes: 2, storageVehicles: 77.2, shape: [{x: 301.6, y: 0}, {x: 301.6, y: 289.6}]}
  - {id: "WC", to: "C", lengthMetres: 289.6, lanes: 2, storageVehicles: 77.2, shape: [{x: 0, y: 298.4}, {x: 289.6, y: 298.4}]}
demand:
  - {class: "hdv", origin: "EC", destination: "CN", toMin: 15, vehPerHour: 50.04}
  - {class: "hdv", origin: "EC", destination: "CN", fromMin: 15, toMin: 30, vehPerHour: 33.36}
  - {class: "hdv", origin: "EC", destination: "CS", toMin: 15, vehPerHour: 50.04}
  - {class: "hdv", origin: "EC", destination: "CS", fromMin: 15, toMin: 30, vehPerHour: 33.36}
  - {class: "hdv", origin: "EC", destination: "CW", toMin: 15, vehPerHour: 500.04}
  - {class: "hdv", origin: "EC", destination: "CW", fromMin: 15, toMin: 30, vehPerHour: 333.36}
  - {class: "hdv", origin: "NC", destination: "CE", toMin: 15, vehPerHour: 50.04}
  - {class: "hdv", origin: "NC", destination: "CE", fromMin: 15, toMin: 30, vehPerHour: 33.36}
  - {class: "hdv", origin: "NC", destination: "CS", toMin: 15, vehPerHour: 200.16}
  - {class: "hdv", origin: "NC", destination: "CS", fromMin: 15, toMin: 30, vehPerHour: 133.44}
  - {class: "hdv", origin: "NC", destination: "CW", toMin: 15, vehPerHour: 50.04}
  - {class: "hdv", origin: "NC", destination: "CW", fromMin: 15, toMin: 30, vehPerHour: 33.36}
  - {class: "hdv", origin: "SC", destination: "CE", toMin: 15, vehPerHour: 50.04}
  - {class: "hdv", origin: "SC", destination: "CE", fromMin: 15, toMin: 30, vehPerHour: 33.36}
  - {class: "hdv", origin: "SC", destination: "CN", toMin: 15, vehPerHour: 200.16}
  - {class: "hdv", origin: "SC", destination: "CN", fromMin: 15, toMin: 30, vehPerHour: 133.44}
  - {class: "hdv", origin: "SC", destination: "CW", toMin: 15, vehPerHour: 50.04}
  - {class: "hdv", origin: "SC", destination: "CW", fromMin: 15, toMin: 30, vehPerHour: 33.36}
  - {class: "hdv", origin: "WC", destination: "CE", toMin: 15, vehPerHour: 500.04}
  - {class: "hdv", origin: "WC", destination: "CE", fromMin: 15, toMin: 30, vehPerHour: 333.36}
  - {class: "hdv", origin: "WC", destination: "CN", toMin: 15, vehPerHour: 50.04}
  - {class: "hdv", origin: "WC", destination: "CN", fromMin: 15, toMin: 30, vehPerHour: 33.36}
  - {class: "hdv", origin: "WC", destination: "CS", toMin: 15, vehPerHour: 50.04}
  - {class: "hdv", origin: "WC", destination: "CS", fromMin: 15, toMin: 30, vehPerHour: 33.36}
control:
  cavHeadwaySeconds: 1.7
  hdvHeadwaySeconds: 2
  saturationFlow: 1800
vehicles:
  lengthMetres: 5
  standstillGapMetres: 2.5
  hdvReactionSeconds: 1
sumoConfig: "case.sumocfg"
