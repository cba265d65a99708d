# Only what has no default. Ids start with a capital here and in the other inputs, which tells them from field names in JSON.
name: defaults
durationSeconds: 300
junctions:
  - id: Cross
    signal:
      cycleSeconds: 60
      phases:
        - serves: [West]
        - serves: [North]
  - id: Join
links:
  - {id: West, to: Cross, lengthMetres: 300}
  - {id: North, to: Cross, lengthMetres: 200}
  - {id: South, from: Cross, lengthMetres: 200}
  - {id: Upper, from: Cross, to: Join, lengthMetres: 250}
  - {id: Lower, from: Cross, to: Join, lengthMetres: 260}
  - {id: East, from: Join, lengthMetres: 200}
demand:
  - {class: cav, origin: West, destination: East, toMin: 5, vehPerHour: 600}
  - {class: hdv, origin: North, toMin: 5, vehPerHour: 400}
