<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-20 06:04:07 by Eclipse SUMO netconvert Version 1.15.0
<configuration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="city.nod.xml"/>
        <edge-files value="city.edg.xml"/>
    </input>

    <output>
        <output-file value="city.net.xml"/>
    </output>

    <junctions>
        <no-turnarounds value="true"/>
    </junctions>

    <pedestrian>
        <crossings.guess value="true"/>
    </pedestrian>

    <report>
        <xml-validation value="never"/>
    </report>

</configuration>
-->

<net version="1.9" junctionCornerDetail="5" walkingareas="true" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="250.00,200.00" convBoundary="0.00,0.00,700.00,400.00" origBoundary="-250.00,-200.00,450.00,200.00" projParameter="!"/>

    <edge id=":Bend_0" function="internal">
        <lane id=":Bend_0_0" index="0" speed="13.89" length="0.10" shape="150.00,195.20 150.00,195.20"/>
        <lane id=":Bend_0_1" index="1" speed="13.89" length="0.10" shape="150.00,198.40 150.00,198.40"/>
    </edge>
    <edge id=":Bend_w0" function="walkingarea">
        <lane id=":Bend_w0_0" index="0" allow="pedestrian" speed="1.00" length="0.10" width="3.20" shape="150.00,200.00 150.00,196.80 150.00,193.60 150.00,196.80 150.00,200.00"/>
    </edge>
    <edge id=":E_w0" function="walkingarea">
        <lane id=":E_w0_0" index="0" allow="pedestrian" speed="1.00" length="3.20" width="3.20" shape="700.00,200.00 700.00,203.20 700.00,196.80 700.00,200.00"/>
    </edge>
    <edge id=":Market_0" function="internal">
        <lane id=":Market_0_0" index="0" disallow="pedestrian" speed="5.99" length="7.49" shape="248.40,205.20 248.05,203.62 247.00,202.50 245.25,201.82 242.80,201.60"/>
    </edge>
    <edge id=":Market_1" function="internal">
        <lane id=":Market_1_0" index="0" disallow="pedestrian" speed="13.89" length="13.60" shape="248.40,205.20 248.40,191.60"/>
    </edge>
    <edge id=":Market_2" function="internal">
        <lane id=":Market_2_0" index="0" disallow="pedestrian" speed="6.35" length="8.54" shape="248.40,205.20 248.62,202.22 249.30,200.10 250.43,198.83 252.00,198.40"/>
    </edge>
    <edge id=":Market_3" function="internal">
        <lane id=":Market_3_0" index="0" speed="13.89" length="9.20" shape="252.00,201.60 242.80,201.60"/>
    </edge>
    <edge id=":Market_4" function="internal">
        <lane id=":Market_4_0" index="0" disallow="pedestrian" speed="7.25" length="1.69" shape="252.00,201.60 250.43,200.97"/>
    </edge>
    <edge id=":Market_7" function="internal">
        <lane id=":Market_7_0" index="0" disallow="pedestrian" speed="7.25" length="9.76" shape="250.43,200.97 249.30,199.10 248.62,195.97 248.40,191.60"/>
    </edge>
    <edge id=":Market_5" function="internal">
        <lane id=":Market_5_0" index="0" disallow="pedestrian" speed="5.99" length="7.49" shape="242.80,195.20 245.25,194.97 247.00,194.30 248.05,193.18 248.40,191.60"/>
    </edge>
    <edge id=":Market_6" function="internal">
        <lane id=":Market_6_0" index="0" speed="13.89" length="9.20" shape="242.80,198.40 252.00,198.40"/>
    </edge>
    <edge id=":Market_c0" function="crossing" crossingEdges="NorthIn">
        <lane id=":Market_c0_0" index="0" allow="pedestrian" speed="1.00" length="3.20" width="4.00" shape="250.00,203.20 246.80,203.20"/>
    </edge>
    <edge id=":Market_w0" function="walkingarea">
        <lane id=":Market_w0_0" index="0" allow="pedestrian" speed="1.00" length="7.74" width="4.00" shape="246.80,191.60 244.80,191.60 242.80,193.60 242.80,196.80 242.80,200.00 242.80,203.20 244.80,205.20 246.80,205.20 246.80,201.20"/>
    </edge>
    <edge id=":Market_w1" function="walkingarea">
        <lane id=":Market_w1_0" index="0" allow="pedestrian" speed="1.00" length="3.65" width="4.00" shape="250.00,201.20 250.00,205.20 252.00,203.20 252.00,200.00 252.00,196.80"/>
    </edge>
    <edge id=":Mill_0" function="internal">
        <lane id=":Mill_0_0" index="0" speed="13.89" length="11.20" shape="507.20,201.60 496.00,201.60"/>
    </edge>
    <edge id=":Mill_1" function="internal">
        <lane id=":Mill_1_0" index="0" speed="6.51" length="9.03" shape="501.60,192.80 501.95,195.25 503.00,197.00 504.75,198.05 507.20,198.40"/>
    </edge>
    <edge id=":Mill_2" function="internal">
        <lane id=":Mill_2_0" index="0" speed="7.33" length="11.73" shape="501.60,192.80 501.25,196.65 500.20,199.40 498.45,201.05 496.00,201.60"/>
    </edge>
    <edge id=":Mill_3" function="internal">
        <lane id=":Mill_3_0" index="0" speed="13.89" length="11.20" shape="496.00,198.40 507.20,198.40"/>
    </edge>
    <edge id=":Mill_w0" function="walkingarea">
        <lane id=":Mill_w0_0" index="0" allow="pedestrian" speed="1.00" length="8.88" width="3.20" shape="507.20,203.20 507.20,200.00 507.20,196.80 503.20,192.80 500.00,192.80 496.00,196.80 496.00,200.00 496.00,203.20"/>
    </edge>
    <edge id=":W_w0" function="walkingarea">
        <lane id=":W_w0_0" index="0" allow="pedestrian" speed="1.00" length="6.40" width="3.20" shape="0.00,200.00 0.00,196.80 0.00,193.60 0.00,203.20 0.00,200.00"/>
    </edge>

    <edge id="Approach" from="W" to="Bend" priority="-1">
        <lane id="Approach_0" index="0" speed="13.89" length="150.00" shape="0.00,195.20 150.00,195.20"/>
        <lane id="Approach_1" index="1" speed="13.89" length="150.00" shape="0.00,198.40 150.00,198.40"/>
    </edge>
    <edge id="EastIn" from="E" to="Mill" priority="-1">
        <lane id="EastIn_0" index="0" speed="13.89" length="192.80" shape="700.00,201.60 507.20,201.60"/>
    </edge>
    <edge id="EastOut" from="Mill" to="E" priority="-1">
        <lane id="EastOut_0" index="0" speed="13.89" length="192.80" shape="507.20,198.40 700.00,198.40"/>
    </edge>
    <edge id="Eastbound" from="Market" to="Mill" priority="-1">
        <lane id="Eastbound_0" index="0" speed="13.89" length="244.00" shape="252.00,198.40 496.00,198.40"/>
    </edge>
    <edge id="LaneIn" from="Lane" to="Mill" priority="-1">
        <lane id="LaneIn_0" index="0" speed="8.33" length="142.80" shape="501.60,50.00 501.60,192.80"/>
    </edge>
    <edge id="NorthIn" from="N" to="Market" priority="-1">
        <lane id="NorthIn_0" index="0" allow="pedestrian" speed="13.89" length="194.80" width="2.00" shape="245.80,400.00 245.80,205.20"/>
        <lane id="NorthIn_1" index="1" disallow="pedestrian" speed="13.89" length="194.80" shape="248.40,400.00 248.40,205.20"/>
    </edge>
    <edge id="SouthOut" from="Market" to="S" priority="-1">
        <lane id="SouthOut_0" index="0" allow="pedestrian" speed="13.89" length="191.60" width="2.00" shape="245.80,191.60 245.80,0.00"/>
        <lane id="SouthOut_1" index="1" disallow="pedestrian" speed="13.89" length="191.60" shape="248.40,191.60 248.40,0.00"/>
    </edge>
    <edge id="WestIn" from="Bend" to="Market" priority="-1">
        <lane id="WestIn_0" index="0" speed="13.89" length="92.80" shape="150.00,195.20 242.80,195.20"/>
        <lane id="WestIn_1" index="1" speed="13.89" length="92.80" shape="150.00,198.40 242.80,198.40"/>
    </edge>
    <edge id="WestOut" from="Market" to="W" priority="-1">
        <lane id="WestOut_0" index="0" speed="13.89" length="242.80" shape="242.80,201.60 0.00,201.60"/>
    </edge>
    <edge id="Westbound" from="Mill" to="Market" priority="-1">
        <lane id="Westbound_0" index="0" speed="13.89" length="244.00" shape="496.00,201.60 252.00,201.60"/>
    </edge>

    <tlLogic id="Market" type="static" programID="0" offset="0">
        <phase duration="37" state="rrrGgGGG"/>
        <phase duration="5"  state="rrrGgGGr"/>
        <phase duration="3"  state="rrryyyyr"/>
        <phase duration="42" state="GGGrrrrr"/>
        <phase duration="3"  state="yyyrrrrr"/>
    </tlLogic>
    <tlLogic id="Mill" type="actuated" programID="0" offset="0">
        <phase duration="42" state="GrrG" minDur="5" maxDur="50"/>
        <phase duration="3"  state="yrry"/>
        <phase duration="42" state="rGGr" minDur="5" maxDur="50"/>
        <phase duration="3"  state="ryyr"/>
    </tlLogic>

    <junction id="Bend" type="priority" x="150.00" y="200.00" incLanes="Approach_0 Approach_1" intLanes=":Bend_0_0 :Bend_0_1" shape="150.00,200.00 150.00,193.60 150.00,200.00">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="E" type="dead_end" x="700.00" y="200.00" incLanes="EastOut_0" intLanes="" shape="700.00,200.00 700.00,196.80 700.00,200.00"/>
    <junction id="Lane" type="dead_end" x="500.00" y="50.00" incLanes="" intLanes="" shape="500.00,50.00 503.20,50.00"/>
    <junction id="Market" type="traffic_light" x="250.00" y="200.00" incLanes="NorthIn_0 NorthIn_1 Westbound_0 WestIn_0 WestIn_1 :Market_w1_0" intLanes=":Market_0_0 :Market_1_0 :Market_2_0 :Market_3_0 :Market_7_0 :Market_5_0 :Market_6_0 :Market_c0_0" shape="244.80,205.20 250.00,205.20 250.22,204.09 250.50,203.70 250.89,203.42 251.39,203.26 252.00,203.20 252.00,196.80 250.89,196.22 250.50,195.50 250.22,194.49 250.06,193.19 250.00,191.60 244.80,191.60 244.58,192.71 244.30,193.10 243.91,193.38 243.41,193.54 242.80,193.60 242.80,203.20 243.91,203.42 244.30,203.70 244.58,204.09 244.74,204.59">
        <request index="0" response="10001000" foes="10001000" cont="0"/>
        <request index="1" response="11111000" foes="11111000" cont="0"/>
        <request index="2" response="11011000" foes="11011000" cont="0"/>
        <request index="3" response="00000000" foes="00000111" cont="0"/>
        <request index="4" response="01100000" foes="01100110" cont="1"/>
        <request index="5" response="00000000" foes="00010010" cont="0"/>
        <request index="6" response="00000000" foes="00010110" cont="0"/>
        <request index="7" response="00000000" foes="00000111" cont="0"/>
    </junction>
    <junction id="Mill" type="traffic_light" x="500.00" y="200.00" incLanes="EastIn_0 LaneIn_0 Eastbound_0" intLanes=":Mill_0_0 :Mill_1_0 :Mill_2_0 :Mill_3_0" shape="507.20,203.20 507.20,196.80 504.98,196.36 504.20,195.80 503.64,195.02 503.31,194.02 503.20,192.80 500.00,192.80 499.56,195.02 499.00,195.80 498.22,196.36 497.22,196.69 496.00,196.80 496.00,203.20">
        <request index="0" response="0000" foes="0100" cont="0"/>
        <request index="1" response="1000" foes="1000" cont="0"/>
        <request index="2" response="1001" foes="1001" cont="0"/>
        <request index="3" response="0000" foes="0110" cont="0"/>
    </junction>
    <junction id="N" type="dead_end" x="250.00" y="400.00" incLanes="" intLanes="" shape="250.00,400.00 244.80,400.00"/>
    <junction id="S" type="dead_end" x="250.00" y="0.00" incLanes="SouthOut_0 SouthOut_1" intLanes="" shape="244.80,0.00 250.00,0.00"/>
    <junction id="W" type="dead_end" x="0.00" y="200.00" incLanes="WestOut_0" intLanes="" shape="0.00,200.00 0.00,203.20 0.00,200.00"/>

    <junction id=":Market_7_0" type="internal" x="250.43" y="200.97" incLanes=":Market_4_0 WestIn_0 WestIn_1" intLanes=":Market_1_0 :Market_2_0 :Market_5_0 :Market_6_0"/>

    <connection from="Approach" to="WestIn" fromLane="0" toLane="0" via=":Bend_0_0" dir="s" state="M"/>
    <connection from="Approach" to="WestIn" fromLane="1" toLane="1" via=":Bend_0_1" dir="s" state="M"/>
    <connection from="EastIn" to="Westbound" fromLane="0" toLane="0" via=":Mill_0_0" tl="Mill" linkIndex="0" dir="s" state="O"/>
    <connection from="Eastbound" to="EastOut" fromLane="0" toLane="0" via=":Mill_3_0" tl="Mill" linkIndex="3" dir="s" state="O"/>
    <connection from="LaneIn" to="EastOut" fromLane="0" toLane="0" via=":Mill_1_0" tl="Mill" linkIndex="1" dir="r" state="o"/>
    <connection from="LaneIn" to="Westbound" fromLane="0" toLane="0" via=":Mill_2_0" tl="Mill" linkIndex="2" dir="l" state="o"/>
    <connection from="NorthIn" to="WestOut" fromLane="1" toLane="0" via=":Market_0_0" tl="Market" linkIndex="0" dir="r" state="o"/>
    <connection from="NorthIn" to="SouthOut" fromLane="1" toLane="1" via=":Market_1_0" tl="Market" linkIndex="1" dir="s" state="o"/>
    <connection from="NorthIn" to="Eastbound" fromLane="1" toLane="0" via=":Market_2_0" tl="Market" linkIndex="2" dir="l" state="o"/>
    <connection from="WestIn" to="SouthOut" fromLane="0" toLane="1" via=":Market_5_0" tl="Market" linkIndex="5" dir="r" state="O"/>
    <connection from="WestIn" to="Eastbound" fromLane="1" toLane="0" via=":Market_6_0" tl="Market" linkIndex="6" dir="s" state="O"/>
    <connection from="Westbound" to="WestOut" fromLane="0" toLane="0" via=":Market_3_0" tl="Market" linkIndex="3" dir="s" state="O"/>
    <connection from="Westbound" to="SouthOut" fromLane="0" toLane="1" via=":Market_4_0" tl="Market" linkIndex="4" dir="l" state="o"/>

    <connection from=":Bend_0" to="WestIn" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Bend_0" to="WestIn" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":Market_0" to="WestOut" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":Market_1" to="SouthOut" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":Market_2" to="Eastbound" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":Market_3" to="WestOut" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_4" to="SouthOut" fromLane="0" toLane="1" via=":Market_7_0" dir="l" state="m"/>
    <connection from=":Market_7" to="SouthOut" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":Market_5" to="SouthOut" fromLane="0" toLane="1" dir="r" state="M"/>
    <connection from=":Market_6" to="Eastbound" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Mill_0" to="Westbound" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Mill_1" to="EastOut" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":Mill_2" to="Westbound" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":Mill_3" to="EastOut" fromLane="0" toLane="0" dir="s" state="M"/>

    <connection from=":Bend_w0" to="WestIn" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="Approach" to=":Bend_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_w0" to="EastIn" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="EastOut" to=":E_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_c0" to=":Market_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_w0" to="SouthOut" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_w0" to="WestOut" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="WestIn" to=":Market_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="NorthIn" to=":Market_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_w1" to=":Market_c0" fromLane="0" toLane="0" tl="Market" linkIndex="7" dir="s" state="M"/>
    <connection from=":Market_w1" to="Eastbound" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="Westbound" to=":Market_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Mill_w0" to="EastOut" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Mill_w0" to="Westbound" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="EastIn" to=":Mill_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="LaneIn" to=":Mill_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="Eastbound" to=":Mill_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":W_w0" to="Approach" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="WestOut" to=":W_w0" fromLane="0" toLane="0" dir="s" state="M"/>
</net>
