namespace TrafficPlatform.Model;

/// <summary>One thing wrong with a user's input.</summary>
/// <param name="File">The file or other source, if there is one.</param>
/// <param name="Place">Where in it, such as <c>line 12</c> or <c>links[3].to</c>.</param>
public sealed record InputProblem(string? File, string? Place, string Message)
{
    public override string ToString() =>
        string.Join(": ", new[] { File, Place, Message }.Where(part => !string.IsNullOrEmpty(part)));
}

/// <summary>Input that the user has to correct: exit code 2 on the command line, status 400 in the API.</summary>
public sealed class InputException(IReadOnlyList<InputProblem> problems) : Exception(string.Join('\n', problems))
{
    public InputException(string message)
        : this([new InputProblem(null, null, message)])
    {
    }

    public IReadOnlyList<InputProblem> Problems { get; } = problems;
}
