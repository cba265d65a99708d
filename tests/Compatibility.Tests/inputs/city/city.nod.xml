<nodes>
  <node id="W" x="-250" y="0"/>
  <node id="Bend" x="-100" y="0"/>
  <node id="Market" x="0" y="0" type="traffic_light"/>
  <node id="N" x="0" y="200"/>
  <node id="S" x="0" y="-200"/>
  <node id="Mill" x="250" y="0" type="traffic_light" tlType="actuated"/>
  <node id="Lane" x="250" y="-150"/>
  <node id="E" x="450" y="0"/>
</nodes>
