namespace TrafficPlatform.Field;

/// <summary>The simulated log that ships inside this library, to try the measures without data.</summary>
internal static class SampleLog
{
    public const string Name = "sample";

    public static LogFile File { get; } = new("sample.zip", () => typeof(SampleLog).Assembly.GetManifestResourceStream("sample.zip")!);
}
