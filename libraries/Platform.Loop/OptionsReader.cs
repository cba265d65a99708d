using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.Configuration;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Reads and checks the <c>Traffic</c> section of the configuration.</summary>
internal static class OptionsReader
{
    /// <exception cref="InputException">A setting is malformed or out of range.</exception>
    public static PlatformOptions Read(IConfiguration configuration)
    {
        var options = new PlatformOptions();
        try
        {
            configuration.GetSection("Traffic").Bind(options);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException(error.Message);
        }

        List<InputProblem> problems = [.. Problems(options, "Traffic"), .. Problems(options.Limits, "Traffic:Limits")];
        return problems.Count == 0 ? options : throw new InputException(problems);
    }

    private static IEnumerable<InputProblem> Problems(object settings, string section)
    {
        List<ValidationResult> results = [];
        Validator.TryValidateObject(settings, new ValidationContext(settings), results, validateAllProperties: true);
        return results.Select(result => new InputProblem(null, $"{section}:{result.MemberNames.First()}", result.ErrorMessage!));
    }
}
