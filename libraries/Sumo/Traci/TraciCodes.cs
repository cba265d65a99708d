namespace TrafficPlatform.Sumo;

// Both enumerations use the names and values of SUMO's tools/traci/constants.py, which a test compares them with.
internal enum TraciCommand : byte
{
    CmdGetversion = 0x00,
    CmdSimstep = 0x02,
    CmdClose = 0x7F,
    CmdSubscribeEdgeContext = 0x8A,
    CmdGetVehicleVariable = 0xA4,
    CmdGetPersonVariable = 0xAE,
    CmdSetTlVariable = 0xC2,
    CmdSetVehicleVariable = 0xC4,
    CmdSetEdgeVariable = 0xCA,
    CmdSubscribeTlVariable = 0xD2,
    CmdSubscribeVehicleVariable = 0xD4,
    CmdSubscribeSimVariable = 0xDB,
    ResponseSubscribeEdgeContext = 0x9A,
    ResponseGetVehicleVariable = 0xB4,
    ResponseSubscribeTlVariable = 0xE2,
    ResponseSubscribeVehicleVariable = 0xE4,
    ResponseSubscribeSimVariable = 0xEB,
}

internal enum TraciVariable : byte
{
    TraciIdList = 0x00,
    TlRedYellowGreenState = 0x20,
    TlPhaseIndex = 0x22,
    TlProgram = 0x23,
    VarSpeed = 0x40,
    VarColor = 0x45,
    VarDecel = 0x47,
    VarTau = 0x48,
    VarVehicleclass = 0x49,
    VarType = 0x4F,
    VarLaneId = 0x51,
    VarRouteId = 0x53,
    VarEdges = 0x54,
    VarLaneposition = 0x56,
    VarRoute = 0x57,
    VarEdgeTraveltime = 0x58,
    VarImperfection = 0x5D,
    VarNextStops = 0x73,
    VarDepartedVehiclesIds = 0x74,
    VarArrivedVehiclesIds = 0x7A,
    VarMinExpectedVehicles = 0x7D,
    AddFull = 0x85,
    VarTimeloss = 0x8C,
    CmdRerouteTraveltime = 0x90,
    VarPendingVehicles = 0x94,
    VarVia = 0xBE,
    VarNextEdge = 0xC1,
}

internal enum TraciType : byte
{
    TypeInteger = 0x09,
    TypeDouble = 0x0B,
    TypeString = 0x0C,
    TypeStringlist = 0x0E,
    TypeCompound = 0x0F,
    TypeColor = 0x11,
}
