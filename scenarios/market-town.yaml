# yaml-language-server: $schema=scenario.schema.json
#
#                    north                 hill
#                      |                    |
#      west ------- market ------------- station ------- east
#                      |                    |
#                      +------- mill -------+
#                                |
#                              south
version: 1
name: market-town
description: An invented town centre with two-way streets, a three-phase signal with a turn lane, a two-phase signal and a give-way junction.
durationSeconds: 3600

control:
  minGreenSeconds: 7

junctions:
  - id: market
    x: 0
    y: 0
    movements:
      # Lane 1 of west-in is for the left turn alone.
      - {from: west-in, to: high-st-east, lanes: [0]}
      - {from: west-in, to: mill-rd-south, lanes: [0]}
      - {from: west-in, to: north-out, lanes: [1]}
      - {from: high-st-west, to: west-out}
      - {from: high-st-west, to: north-out}
      - {from: north-in, to: mill-rd-south}
      - {from: north-in, to: west-out}
      - {from: north-in, to: high-st-east}
      - {from: mill-rd-north, to: north-out}
      - {from: mill-rd-north, to: high-st-east}
      - {from: mill-rd-north, to: west-out}
    signal:
      cycleSeconds: 90
      phases:
        - name: high street
          serves: [west-in, high-st-west]
          permits: [west-in>north-out] # It may turn in gaps of the oncoming traffic.
          greenSeconds: 36
        - name: left turn
          serves: [west-in]
          greenSeconds: 12
        - name: north-south
          serves: [north-in, mill-rd-north]
          permits: [north-in>high-st-east, mill-rd-north>west-out]
          greenSeconds: 27

  # With no movements listed, every turn but a U-turn is allowed.
  - id: station
    x: 340
    y: 40
    signal:
      cycleSeconds: 60
      offsetSeconds: 20
      phases:
        - name: high street
          serves: [high-st-east, east-in]
          permits: [high-st-east>hill-out, east-in>canal-st-south]
          greenSeconds: 30
        - name: side streets
          serves: [hill-in, canal-st-north]
          permits: [hill-in>east-out, canal-st-north>high-st-west]

  # No signal: Canal Street gives way to Mill Road.
  - id: mill
    x: 120
    y: -240
    movements:
      - {from: mill-rd-south, to: south-out}
      - {from: mill-rd-south, to: canal-st-north, yieldsTo: [south-in]}
      - {from: south-in, to: mill-rd-north}
      - {from: south-in, to: canal-st-north}
      - {from: canal-st-south, to: mill-rd-north, yieldsTo: [south-in>mill-rd-north]}
      - {from: canal-st-south, to: south-out, yieldsTo: [south-in>mill-rd-north, mill-rd-south]}

links:
  - {id: high-st-east, from: market, to: station, lengthMetres: 340}
  - {id: high-st-west, from: station, to: market, lengthMetres: 340}
  - {id: mill-rd-south, from: market, to: mill, lengthMetres: 280, speedKmh: 40, shape: [{x: 0, y: 0}, {x: 15, y: -130}, {x: 120, y: -240}]}
  - {id: mill-rd-north, from: mill, to: market, lengthMetres: 280, speedKmh: 40, shape: [{x: 120, y: -240}, {x: 15, y: -130}, {x: 0, y: 0}]}
  - {id: canal-st-south, from: station, to: mill, lengthMetres: 390, speedKmh: 30, shape: [{x: 340, y: 40}, {x: 320, y: -130}, {x: 120, y: -240}]}
  - {id: canal-st-north, from: mill, to: station, lengthMetres: 390, speedKmh: 30, shape: [{x: 120, y: -240}, {x: 320, y: -130}, {x: 340, y: 40}]}

  # An entry has no 'from' and an exit no 'to'. Their shapes place them on the map, and pair them as one street.
  - {id: west-in, to: market, lengthMetres: 260, lanes: 2, shape: [{x: -260, y: -20}, {x: 0, y: 0}]}
  - {id: west-out, from: market, lengthMetres: 260, shape: [{x: 0, y: 0}, {x: -260, y: -20}]}
  - {id: north-in, to: market, lengthMetres: 220, shape: [{x: -40, y: 215}, {x: 0, y: 0}]}
  - {id: north-out, from: market, lengthMetres: 220, shape: [{x: 0, y: 0}, {x: -40, y: 215}]}
  - {id: hill-in, to: station, lengthMetres: 180, speedKmh: 30, shape: [{x: 370, y: 215}, {x: 340, y: 40}]}
  - {id: hill-out, from: station, lengthMetres: 180, speedKmh: 30, shape: [{x: 340, y: 40}, {x: 370, y: 215}]}
  - {id: east-in, to: station, lengthMetres: 240, shape: [{x: 580, y: 30}, {x: 340, y: 40}]}
  - {id: east-out, from: station, lengthMetres: 240, shape: [{x: 340, y: 40}, {x: 580, y: 30}]}
  - {id: south-in, to: mill, lengthMetres: 160, speedKmh: 40, shape: [{x: 170, y: -390}, {x: 120, y: -240}]}
  - {id: south-out, from: mill, lengthMetres: 160, speedKmh: 40, shape: [{x: 120, y: -240}, {x: 170, y: -390}]}

demand:
  # The morning peak runs west to east, and eases after half an hour.
  - {class: hdv, origin: west-in, destination: east-out, fromMin: 0, toMin: 30, vehPerHour: 240}
  - {class: hdv, origin: west-in, destination: east-out, fromMin: 30, toMin: 55, vehPerHour: 140}
  - {class: cav, origin: west-in, destination: east-out, fromMin: 0, toMin: 30, vehPerHour: 200}
  - {class: cav, origin: west-in, destination: east-out, fromMin: 30, toMin: 55, vehPerHour: 120}
  - {class: hdv, origin: west-in, destination: north-out, toMin: 55, vehPerHour: 110}
  - {class: hdv, origin: west-in, destination: south-out, toMin: 55, vehPerHour: 50}
  - {class: hdv, origin: east-in, destination: west-out, toMin: 55, vehPerHour: 150}
  - {class: cav, origin: east-in, destination: west-out, toMin: 55, vehPerHour: 130}
  - {class: cav, origin: east-in, destination: south-out, toMin: 55, vehPerHour: 40}
  - {class: hdv, origin: north-in, destination: south-out, toMin: 55, vehPerHour: 110}
  - {class: cav, origin: north-in, destination: east-out, toMin: 55, vehPerHour: 60}
  - {class: hdv, origin: south-in, destination: north-out, toMin: 55, vehPerHour: 100}
  - {class: cav, origin: south-in, destination: hill-out, toMin: 55, vehPerHour: 90}
  # With no destination, each vehicle draws one of the exits that it can reach.
  - {class: hdv, origin: hill-in, toMin: 55, vehPerHour: 140}
