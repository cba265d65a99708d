using System.Runtime.InteropServices;

namespace TrafficPlatform.Optimization;

/// <summary>HiGHS has debugging lines that no option turns off, and standard output may have to hold nothing but JSON.</summary>
internal static class NativeOutput
{
    /// <summary>Points the C library's stdout at its stderr. .NET writes to the descriptors directly, so it is not affected.</summary>
    public static void SendToStandardError()
    {
        var (output, error) = OperatingSystem.IsMacOS() ? ("__stdoutp", "__stderrp") : ("stdout", "stderr");
        var program = NativeLibrary.GetMainProgramHandle();
        if (NativeLibrary.TryGetExport(program, output, out var outputVariable) && NativeLibrary.TryGetExport(program, error, out var errorVariable))
        {
            Marshal.WriteIntPtr(outputVariable, Marshal.ReadIntPtr(errorVariable));
        }
    }
}
