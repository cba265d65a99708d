using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>What a copy of a SUMO file changes, beyond what <see cref="OutputFilter"/> takes out of every one.</summary>
internal interface ICopyRules
{
    /// <summary>The file to read where one names <paramref name="path"/>.</summary>
    string Locate(string path, Func<string, InputException> problem) => path;

    /// <summary>Learns the name that a file's copy gets.</summary>
    void Copying(string path, string name)
    {
    }

    /// <summary>Whether the element at the cursor is left out, with all that it holds.</summary>
    /// <param name="parent">The name of the element around it.</param>
    bool Drops(SumoXml xml, string? parent);

    /// <summary>An attribute's value in the copy, or null to leave it out.</summary>
    string? Value(string attribute, string value);

    /// <summary>What takes the place of the element at the cursor and all that it holds, or null to copy it.</summary>
    XElement? Replacement(SumoXml xml) => null;
}
