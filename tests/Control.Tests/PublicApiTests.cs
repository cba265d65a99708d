using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Control.Tests;

/// <summary>The build holds the code to the PublicAPI files. These tests hold those files to the last release.</summary>
public partial class PublicApiTests
{
    private const string Shipped = "PublicAPI.Shipped.txt";
    private const int DigestLength = 16;

    /// <summary>A digest changes only with a release, which moves the unshipped lines to the shipped ones.</summary>
    [Theory]
    [InlineData("libraries/Contracts", "64d0b12275ee749f")]
    [InlineData("libraries/Control", "7424e76d7d18c039")]
    [InlineData("libraries/Estimation", "33ede60e388d29f3")]
    [InlineData("libraries/Experiments", "3fa0853d470ede40")]
    [InlineData("libraries/Model", "4392a0906e4ed951")]
    [InlineData("libraries/Optimization", "44297fe1bec37cab")]
    [InlineData("libraries/Platform", "051d40f73230145f")]
    [InlineData("libraries/Routing", "3cb8275083d43af9")]
    [InlineData("libraries/Scenarios", "1a05cf05f366cee5")]
    [InlineData("libraries/Signals", "d9dd27a99d5fadca")]
    [InlineData("libraries/Simulation", "1b1a66ffcaed6b1a")]
    [InlineData("libraries/SolverHost", "7597435d85394358")]
    [InlineData("libraries/Sumo", "8410bcd0ca612f9f")]
    [InlineData("ServiceDefaults", "6165771646d56769")]
    [InlineData("web", "ab0cc63681b14e9c")]
    public void The_shipped_list_is_that_of_the_release(string project, string digest)
    {
        // A type that has moved to another assembly, and is forwarded there, is the same to its users.
        var symbols = File.ReadLines(Path.Combine(TestEnvironment.RepositoryRoot, project, Shipped))
            .Select(line => Forwarded().Replace(line, ""))
            .Order(StringComparer.Ordinal);
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', symbols)));

        Assert.Equal(digest, Convert.ToHexStringLower(hash)[..DigestLength]);
    }

    [Fact]
    public void Every_library_has_a_list() => Assert.All(
        Directory.GetFiles(Path.Combine(TestEnvironment.RepositoryRoot, "libraries"), "*.csproj", SearchOption.AllDirectories)
            .Select(Path.GetDirectoryName),
        library => Assert.True(File.Exists(Path.Combine(library, Shipped)), $"{library} needs a {Shipped}."));

    [Fact]
    public void Nothing_is_marked_as_removed() =>
        Assert.All(Sources("PublicAPI.*.txt"), list => Assert.DoesNotContain("*REMOVED*", File.ReadAllText(list)));

    [Fact]
    public void Only_the_recording_of_additions_relaxes_the_rules()
    {
        string[] kinds = ["*.cs", "*.csproj", "*.props", "*.targets", "*.editorconfig", "*.globalconfig"];

        var naming = kinds.SelectMany(Sources).Where(file => ApiRule().IsMatch(File.ReadAllText(file)));

        Assert.Equal([Path.Combine(TestEnvironment.RepositoryRoot, "Directory.Build.targets")], naming);
    }

    private static IEnumerable<string> Sources(string pattern) =>
        Directory.EnumerateFiles(TestEnvironment.RepositoryRoot, pattern, SearchOption.AllDirectories).Where(file => !IsBuildOutput(file));

    private static bool IsBuildOutput(string file) =>
        Path.GetRelativePath(TestEnvironment.RepositoryRoot, file).Split(Path.DirectorySeparatorChar).Intersect(["bin", "obj"]).Any();

    [GeneratedRegex(@" \(forwarded, contained in [\w.]+\)$")]
    private static partial Regex Forwarded();

    /// <summary>The analyzer's rules for a symbol that is not listed, and for a listed one that is gone.</summary>
    [GeneratedRegex("RS001[67]")]
    private static partial Regex ApiRule();
}
