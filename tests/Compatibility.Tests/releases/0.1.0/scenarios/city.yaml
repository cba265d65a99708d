version: 1
name: "city"
description: "Imported from city.sumocfg."
durationSeconds: 240
junctions:
  - {id: "Market", x: 250, y: 200, movements: [{from: "WestIn", to: "SouthOut", lanes: [0], yieldsTo: []}, {from: "WestIn", to: "Eastbound", lanes: [1], yieldsTo: []}, {from: "NorthIn", to: "WestOut", lanes: [0], yieldsTo: ["Westbound>WestOut"]}, {from: "NorthIn", to: "SouthOut", lanes: [0], yieldsTo: ["Westbound>WestOut", "Westbound>SouthOut", "WestIn>SouthOut", "WestIn>Eastbound"]}, {from: "NorthIn", to: "Eastbound", lanes: [0], yieldsTo: ["Westbound>WestOut", "Westbound>SouthOut", "WestIn>Eastbound"]}, {from: "Westbound", to: "WestOut", lanes: [0], yieldsTo: []}, {from: "Westbound", to: "SouthOut", lanes: [0], yieldsTo: ["WestIn>SouthOut", "WestIn>Eastbound"]}], signal: {cycleSeconds: 90, phases: [{serves: ["WestIn>SouthOut", "WestIn>Eastbound", "Westbound>WestOut"], permits: ["Westbound>SouthOut"], greenSeconds: 37, yellowSeconds: 0, allRedSeconds: 0}, {serves: ["WestIn>SouthOut", "WestIn>Eastbound", "Westbound>WestOut"], permits: ["Westbound>SouthOut"], greenSeconds: 5, allRedSeconds: 0}, {serves: ["NorthIn>WestOut", "NorthIn>SouthOut", "NorthIn>Eastbound"], greenSeconds: 42, allRedSeconds: 0}]}}
  - {id: "Mill", x: 500, y: 200, movements: [{from: "EastIn", to: "Westbound", lanes: [0], yieldsTo: []}, {from: "Eastbound", to: "EastOut", lanes: [0], yieldsTo: []}, {from: "LaneIn", to: "EastOut", lanes: [0], yieldsTo: ["Eastbound>EastOut"]}, {from: "LaneIn", to: "Westbound", lanes: [0], yieldsTo: ["EastIn>Westbound", "Eastbound>EastOut"]}], signal: {cycleSeconds: 90, phases: [{serves: ["EastIn>Westbound", "Eastbound>EastOut"], greenSeconds: 42, minGreenSeconds: 5, allRedSeconds: 0}, {serves: ["LaneIn>EastOut", "LaneIn>Westbound"], greenSeconds: 42, minGreenSeconds: 5, allRedSeconds: 0}]}}
links:
  - {id: "WestIn", to: "Market", lengthMetres: 242.9, lanes: 2, storageVehicles: 64.8, shape: [{x: 0, y: 198.4}, {x: 150, y: 198.4}, {x: 150, y: 198.4}, {x: 242.8, y: 198.4}]}
  - {id: "EastIn", to: "Mill", lengthMetres: 192.8, storageVehicles: 25.7, shape: [{x: 700, y: 201.6}, {x: 507.2, y: 201.6}]}
  - {id: "EastOut", from: "Mill", lengthMetres: 202.9, storageVehicles: 27.1, shape: [{x: 507.2, y: 198.4}, {x: 700, y: 198.4}]}
  - {id: "Eastbound", from: "Market", to: "Mill", lengthMetres: 252.9, storageVehicles: 33.7, shape: [{x: 252, y: 198.4}, {x: 496, y: 198.4}]}
  - {id: "LaneIn", to: "Mill", lengthMetres: 142.8, speedKmh: 30, storageVehicles: 19, shape: [{x: 501.6, y: 50}, {x: 501.6, y: 192.8}]}
  - {id: "NorthIn", to: "Market", lengthMetres: 194.8, storageVehicles: 26, shape: [{x: 248.4, y: 400}, {x: 248.4, y: 205.2}]}
  - {id: "SouthOut", from: "Market", lengthMetres: 202.4, storageVehicles: 27, shape: [{x: 248.4, y: 191.6}, {x: 248.4, y: 0}]}
  - {id: "WestOut", from: "Market", lengthMetres: 251.1, storageVehicles: 33.5, shape: [{x: 242.8, y: 201.6}, {x: 0, y: 201.6}]}
  - {id: "Westbound", from: "Mill", to: "Market", lengthMetres: 255.5, storageVehicles: 34.1, shape: [{x: 496, y: 201.6}, {x: 252, y: 201.6}]}
demand:
  - {class: "hdv", origin: "WestIn", destination: "EastOut", toMin: 4, vehPerHour: 400}
  - {class: "hdv", origin: "WestIn", destination: "EastOut", toMin: 4, vehPerHour: 15, keepsClass: true}
  - {class: "hdv", origin: "EastIn", destination: "SouthOut", toMin: 4, vehPerHour: 90}
  - {class: "hdv", origin: "EastIn", destination: "WestOut", toMin: 4, vehPerHour: 257.143}
  - {class: "hdv", origin: "LaneIn", destination: "WestOut", toMin: 4, vehPerHour: 120}
  - {class: "hdv", origin: "NorthIn", destination: "EastOut", toMin: 4, vehPerHour: 15}
  - {class: "hdv", origin: "NorthIn", destination: "SouthOut", toMin: 4, vehPerHour: 240}
control:
  cavHeadwaySeconds: 1.7
  hdvHeadwaySeconds: 2
  saturationFlow: 1800
vehicles:
  lengthMetres: 5
  standstillGapMetres: 2.5
  hdvReactionSeconds: 1
sumoConfig: "city/city.sumocfg"
