namespace TrafficPlatform.Sumo;

/// <summary>Bounds on an uploaded SUMO scenario. The defaults are well above a large city's.</summary>
public sealed record SumoArchiveLimits
{
    public long ZipBytes { get; init; } = 64L << 20;

    /// <summary>All files together, with gzipped ones unpacked too. It also bounds what is read, where a file counts each time it is included.</summary>
    public long UnpackedBytes { get; init; } = 512L << 20;

    /// <summary>Entries of the zip, and likewise references to them.</summary>
    public int Files { get; init; } = 1000;

    /// <summary>Folders within folders.</summary>
    public int FolderDepth { get; init; } = 16;
}
