using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Web.Api;

/// <summary>Takes the files of a request, which are its body or the parts of a form.</summary>
internal static class UploadForm
{
    private const string MappingPart = "columns";
    private const string DetectorsPart = "detectors";
    private const string Unnamed = "upload";

    /// <summary>Room for a few fields beside the most files that a route takes.</summary>
    private const int MostParts = CountsRequest.MostFiles + 16;

    public static async Task<T> WithFileAsync<T>(HttpRequest request, string? name, Func<Stream, string, Task<T>> use)
    {
        var file = await FormAsync(request) is not { } form ? null
            : form.Files is [var only] ? only
            : throw new BadHttpRequestException("The form must hold exactly one file.");
        await using var content = file?.OpenReadStream() ?? request.Body;
        return await use(content, name ?? file?.FileName ?? Unnamed);
    }

    /// <summary>The streams last as long as the request.</summary>
    /// <param name="name">Stands for the name of an only file.</param>
    public static async Task<CountsRequest> CountsAsync(HttpRequest request, string? name)
    {
        if (await FormAsync(request) is not { } form)
        {
            return new CountsRequest([new(name ?? Unnamed, request.Body)]);
        }

        var mappings = form.Files.GetFiles(MappingPart);
        if (mappings.Count > 1 || form.ContainsKey(MappingPart))
        {
            throw new BadHttpRequestException($"The part '{MappingPart}' must be one file.");
        }

        List<CountsFile> files = [.. form.Files.Except(mappings).Select(file => new CountsFile(file.FileName, file.OpenReadStream()))];
        return new CountsRequest(files is [var only] ? [only with { Name = name ?? only.Name }] : files)
        {
            Columns = mappings is [var mapping] ? await MappingAsync(mapping) : null,
        };
    }

    /// <param name="name">What to call the log, and the file in a body.</param>
    public static async Task<LogUpload> LogAsync(HttpRequest request, string? name)
    {
        async Task<(string, byte[])> ReadAsync(string fileName, Stream source)
        {
            using var content = new MemoryStream();
            await source.CopyToAsync(content, request.HttpContext.RequestAborted);
            return (Path.GetFileName(fileName), content.ToArray());
        }

        if (await FormAsync(request) is not { } form)
        {
            return new LogUpload([await ReadAsync(name ?? Unnamed, request.Body)]) { Name = name };
        }

        var tables = form.Files.GetFiles(DetectorsPart);
        if (tables.Count > 1 || form.ContainsKey(DetectorsPart) || form.Files.Count == tables.Count)
        {
            throw new BadHttpRequestException($"The form must hold files of events, and the part '{DetectorsPart}' at most one file.");
        }

        List<(string, byte[])> events = [];
        foreach (var file in form.Files.Except(tables))
        {
            events.Add(await ReadAsync(file.FileName, file.OpenReadStream()));
        }

        return new LogUpload(events)
        {
            Name = name,
            Detectors = tables is [var table] ? await ReadAsync(table.FileName, table.OpenReadStream()) : null,
        };
    }

    public static EmptyCells EmptyCellsOf(string? word) =>
        word is null ? EmptyCells.Automatic
        : word.All(char.IsLetter) && Enum.TryParse<EmptyCells>(word, ignoreCase: true, out var choice) ? choice
        : throw new InputException([new(null, "emptyCells", $"Expected automatic, zero or gap, but found {Spelling.Quote(word)}.")]);

    private static async Task<ColumnMapping> MappingAsync(IFormFile file)
    {
        using var content = new MemoryStream();
        await file.CopyToAsync(content);
        return ColumnMapping.Parse(content.ToArray(), Path.GetFileName(file.FileName));
    }

    private static async Task<IFormCollection?> FormAsync(HttpRequest request)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) != true)
        {
            return null;
        }

        try
        {
            return await request.ReadFormAsync(
                new() { MultipartBodyLengthLimit = long.MaxValue, ValueCountLimit = MostParts }, request.HttpContext.RequestAborted);
        }
        catch (Exception error)
            when (error is InvalidDataException or InvalidOperationException or (IOException and not BadHttpRequestException))
        {
            throw new BadHttpRequestException($"The form cannot be read: {error.Message}");
        }
    }
}
