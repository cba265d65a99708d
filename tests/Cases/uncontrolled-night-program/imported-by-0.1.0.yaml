version: 1
name: "case"
description: "Imported from case.sumocfg."
durationSeconds: 900
junctions:
  - {id: "C", x: 300, y: 300, movements: [{from: "EC", to: "CN", lanes: [0], yieldsTo: ["SC>CN"]}, {from: "EC", to: "CW", lanes: [0], yieldsTo: ["NC>CW", "NC>CS", "NC>CE", "SC>CN", "SC>CW"]}, {from: "EC", to: "CS", lanes: [0], yieldsTo: ["NC>CS", "NC>CE", "SC>CN", "SC>CW", "WC>CS", "WC>CE", "WC>CN"]}, {from: "NC", to: "CW", lanes: [0], yieldsTo: []}, {from: "NC", to: "CS", lanes: [0], yieldsTo: ["EC>CS", "WC>CN"]}, {from: "NC", to: "CE", lanes: [0], yieldsTo: ["EC>CS", "SC>CE", "SC>CN", "SC>CW", "WC>CN"]}, {from: "SC", to: "CE", lanes: [0], yieldsTo: []}, {from: "SC", to: "CN", lanes: [0], yieldsTo: ["EC>CS", "WC>CN"]}, {from: "SC", to: "CW", lanes: [0], yieldsTo: ["NC>CW", "NC>CS", "EC>CS", "WC>CN"]}, {from: "WC", to: "CS", lanes: [0], yieldsTo: ["NC>CS"]}, {from: "WC", to: "CE", lanes: [0], yieldsTo: ["NC>CS", "NC>CE", "SC>CE", "SC>CN", "SC>CW"]}, {from: "WC", to: "CN", lanes: [0], yieldsTo: ["NC>CS", "NC>CE", "EC>CN", "EC>CW", "SC>CN", "SC>CW"]}]}
links:
  - {id: "CE", from: "C", lengthMetres: 305.3, storageVehicles: 40.7, shape: [{x: 307.2, y: 298.4}, {x: 600, y: 298.4}]}
  - {id: "CN", from: "C", lengthMetres: 305.3, storageVehicles: 40.7, shape: [{x: 301.6, y: 307.2}, {x: 301.6, y: 600}]}
  - {id: "CS", from: "C", lengthMetres: 305.3, storageVehicles: 40.7, shape: [{x: 298.4, y: 292.8}, {x: 298.4, y: 0}]}
  - {id: "CW", from: "C", lengthMetres: 305.3, storageVehicles: 40.7, shape: [{x: 292.8, y: 301.6}, {x: 0, y: 301.6}]}
  - {id: "EC", to: "C", lengthMetres: 292.8, storageVehicles: 39, shape: [{x: 600, y: 301.6}, {x: 307.2, y: 301.6}]}
  - {id: "NC", to: "C", lengthMetres: 292.8, storageVehicles: 39, shape: [{x: 298.4, y: 600}, {x: 298.4, y: 307.2}]}
  - {id: "SC", to: "C", lengthMetres: 292.8, storageVehicles: 39, shape: [{x: 301.6, y: 0}, {x: 301.6, y: 292.8}]}
  - {id: "WC", to: "C", lengthMetres: 292.8, storageVehicles: 39, shape: [{x: 0, y: 298.4}, {x: 292.8, y: 298.4}]}
demand:
  - {class: "hdv", origin: "EC", destination: "CN", toMin: 15, vehPerHour: 29.88}
  - {class: "hdv", origin: "EC", destination: "CS", toMin: 15, vehPerHour: 29.88}
  - {class: "hdv", origin: "EC", destination: "CW", toMin: 15, vehPerHour: 500.04}
  - {class: "hdv", origin: "NC", destination: "CE", toMin: 15, vehPerHour: 29.88}
  - {class: "hdv", origin: "NC", destination: "CS", toMin: 15, vehPerHour: 299.88}
  - {class: "hdv", origin: "NC", destination: "CW", toMin: 15, vehPerHour: 29.88}
  - {class: "hdv", origin: "SC", destination: "CE", toMin: 15, vehPerHour: 29.88}
  - {class: "hdv", origin: "SC", destination: "CN", toMin: 15, vehPerHour: 299.88}
  - {class: "hdv", origin: "SC", destination: "CW", toMin: 15, vehPerHour: 29.88}
  - {class: "hdv", origin: "WC", destination: "CE", toMin: 15, vehPerHour: 500.04}
  - {class: "hdv", origin: "WC", destination: "CN", toMin: 15, vehPerHour: 29.88}
  - {class: "hdv", origin: "WC", destination: "CS", toMin: 15, vehPerHour: 29.88}
control:
  cavHeadwaySeconds: 1.7
  hdvHeadwaySeconds: 2
  saturationFlow: 1800
vehicles:
  lengthMetres: 5
  standstillGapMetres: 2.5
  hdvReactionSeconds: 1
sumoConfig: "case.sumocfg"
