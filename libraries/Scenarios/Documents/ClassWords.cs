using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Tells which of the two vehicle classes another word for a vehicle means.</summary>
internal static class ClassWords
{
    private static readonly string[] Automated = ["av", "cv", "cavs", "automated", "autonomous", "connected", "selfdriving", "robotaxi"];

    private static readonly string[] HumanDriven =
    [
        "car", "cars", "auto", "cab", "van", "pc", "pcu", "pkw", "lkw", "hv", "hgv", "lgv", "ldv", "bus", "coach", "truck", "lorry",
        "taxi", "motorcycle", "passenger", "human", "humandriven", "manual", "conventional", "regular",
    ];

    /// <summary>A sentence that follows a refusal, or nothing.</summary>
    public static string Hint(string word) => Spelling.Fold(word) switch
    {
        var folded when HumanDriven.Contains(folded) => " Did you mean 'hdv'? That is any vehicle that a person drives.",
        var folded when Automated.Contains(folded) => " Did you mean 'cav'?",
        _ => Spelling.Hint(word, RecordShape.Choices(typeof(VehicleClass))),
    };
}
