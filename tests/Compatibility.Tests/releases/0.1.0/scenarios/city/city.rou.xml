<routes>
  <vType id="Bus" vClass="bus"/>
  <flow id="East" from="Approach" to="EastOut" begin="0" end="240" period="9"/>
  <flow id="West" from="EastIn" to="WestOut" begin="0" end="240" period="14"/>
  <flow id="Left" from="EastIn" to="SouthOut" begin="0" end="240" period="40"/>
  <flow id="South" from="NorthIn" to="SouthOut" begin="0" end="240" period="15"/>
  <flow id="Lane" from="LaneIn" to="WestOut" begin="0" end="240" period="30"/>
  <vehicle id="Bus1" type="Bus" depart="20"><route edges="Approach WestIn Eastbound EastOut"/></vehicle>
  <trip id="Visitor" depart="45" from="NorthIn" to="EastOut"/>
</routes>
