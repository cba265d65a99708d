namespace TrafficPlatform.Platform;

/// <summary>Keeps runs or experiments, each as a document that is changed by compare-and-set.</summary>
internal interface IDocumentStore<T>
    where T : class
{
    /// <param name="announce">What listeners are told if the document changes.</param>
    /// <param name="change">
    /// Returns null to leave the document as it is, and is called again if someone else got there first. Whatever belongs with
    /// the change is added to its writes, by the stores' <c>Add</c> methods.
    /// </param>
    /// <returns>The document as it now stands, or null if there is none.</returns>
    Task<T?> UpdateAsync(string id, Change announce, Func<T, Writes, T?> change);
}
