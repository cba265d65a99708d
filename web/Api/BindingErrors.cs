using System.Text.Json;
using System.Text.RegularExpressions;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Web;

/// <summary>Says why a request could not be read, in terms of JSON. The framework's own messages are about .NET types.</summary>
internal static partial class BindingErrors
{
    /// <returns>Null if the request failed for another reason, such as its size.</returns>
    public static InputProblem? Explain(BadHttpRequestException error) => error switch
    {
        { InnerException: JsonException json } => new(null, json.Path, Explain(json)),
        _ when BadParameter().Match(error.Message) is { Success: true } parameter => new(
            null,
            parameter.Groups["name"].Value,
            $"Expected {Expected(parameter.Groups["type"].Value)}, but found {Spelling.Quote(parameter.Groups["value"].Value)}."),
        _ when MissingBody().IsMatch(error.Message) => new(null, null, "The request needs a JSON object as its body."),
        _ => null,
    };

    private static string Explain(JsonException error)
    {
        if (error.InnerException is JsonException)
        {
            var isTooDeep = error.Message.Contains("maximum configured depth", StringComparison.Ordinal);
            var fault = isTooDeep ? "The JSON is nested past the greatest depth that is allowed" : "This is not valid JSON";
            return $"{fault}, at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.";
        }

        return error.Message switch
        {
            var text when UnknownField().Match(text) is { Success: true } field =>
                $"Unknown field {Spelling.Quote(field.Groups[1].Value)}. /openapi/v1.json lists the fields.",
            var text when MissingFields().Match(text) is { Success: true } fields => $"A required field is missing: {fields.Groups[1]}.",
            var text when text.Contains("null values", StringComparison.Ordinal) => "It cannot be null.",
            var text => $"Expected {Expected(WrongType().Match(text).Groups[1].Value)} here.",
        };
    }

    private static string Expected(string type) => type switch
    {
        _ when type.Contains("Dictionary", StringComparison.Ordinal) => "an object",
        _ when type.Contains("List", StringComparison.Ordinal) => "a list",
        _ when type.Contains("Byte[]", StringComparison.Ordinal) => "Base64 text",
        _ when type is "int" || type.Contains("Int32", StringComparison.Ordinal) => "a whole number of at most nine digits",
        _ when type.Contains("Double", StringComparison.Ordinal) => "a number",
        _ when type is "bool" || type.Contains("Boolean", StringComparison.Ordinal) => "true or false",
        "System.String" => "text",
        _ => "another kind of value, which /openapi/v1.json gives,",
    };

    [GeneratedRegex("""^Failed to bind parameter "(?<type>\S+) (?<name>\w+)" from "(?<value>.*)"\.$""", RegexOptions.Singleline)]
    private static partial Regex BadParameter();

    [GeneratedRegex("^(Implicit body|Required parameter|Failed to read parameter)")]
    private static partial Regex MissingBody();

    [GeneratedRegex("^The JSON property '(.*)' could not be mapped", RegexOptions.Singleline)]
    private static partial Regex UnknownField();

    [GeneratedRegex("missing required properties[^']*('.*')")]
    private static partial Regex MissingFields();

    [GeneratedRegex(@"could not be converted to (\S+)\.(?: |$)")]
    private static partial Regex WrongType();
}
