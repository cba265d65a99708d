<edges>
  <edge id="Approach" from="W" to="Bend" numLanes="2"/>
  <edge id="WestIn" from="Bend" to="Market" numLanes="2"/>
  <edge id="WestOut" from="Market" to="W"/>
  <edge id="NorthIn" from="N" to="Market" sidewalkWidth="2"/>
  <edge id="SouthOut" from="Market" to="S" sidewalkWidth="2"/>
  <edge id="Eastbound" from="Market" to="Mill"/>
  <edge id="Westbound" from="Mill" to="Market"/>
  <edge id="LaneIn" from="Lane" to="Mill" speed="8.33"/>
  <edge id="EastIn" from="E" to="Mill"/>
  <edge id="EastOut" from="Mill" to="E"/>
</edges>
