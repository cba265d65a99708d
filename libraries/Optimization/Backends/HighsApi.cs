using System.Runtime.InteropServices;

namespace TrafficPlatform.Optimization;

/// <summary>What is used of highs_c_api.h, as HiGHS 1.12 has it. The names of the functions are its own.</summary>
internal static unsafe partial class HighsApi
{
    public const int Ok = 0, Error = -1;
    public const int RowWise = 2;
    public const int Minimise = 1;
    public const int FeasibleSolution = 2;

    private const string Library = "highs";

    /// <summary>The package of OR-Tools has the library only under its versioned name, which the runtime does not try.</summary>
    static HighsApi() => NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, (name, assembly, paths) =>
    {
        var file = OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";
        return name == Library ? NativeLibrary.Load(file, assembly, paths) : 0;
    });

    public enum ModelStatus
    {
        Empty = 6,
        Optimal = 7,
        Infeasible = 8,
        UnboundedOrInfeasible = 9,
        Unbounded = 10,
    }

    public enum InterruptCallback
    {
        Simplex = 1,
        InteriorPoint = 2,
        Search = 6,
    }

    [LibraryImport(Library)]
    public static partial nint Highs_create();

    [LibraryImport(Library)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setBoolOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setIntOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    /// <param name="integers">Null for an LP.</param>
    [LibraryImport(Library)]
    public static partial int Highs_passMip(
        nint highs, int columns, int rows, int entries, int format, int sense, double offset,
        double[] costs, double[] lowers, double[] uppers, double[] leftSides, double[] rightSides,
        int[] starts, int[] indices, double[] values, int[]? integers);

    [LibraryImport(Library)]
    public static partial int Highs_setCallback(nint highs, delegate* unmanaged<int, nint, nint, int*, nint, void> callback, nint data);

    [LibraryImport(Library)]
    public static partial int Highs_startCallback(nint highs, InterruptCallback callback);

    [LibraryImport(Library)]
    public static partial int Highs_run(nint highs);

    [LibraryImport(Library)]
    public static partial ModelStatus Highs_getModelStatus(nint highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(nint highs, string info, out int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getDoubleInfoValue(nint highs, string info, out double value);

    [LibraryImport(Library)]
    public static partial int Highs_getSolution(
        nint highs, [Out] double[] values, [Out] double[]? reducedCosts, [Out] double[]? activities, [Out] double[] duals);
}
