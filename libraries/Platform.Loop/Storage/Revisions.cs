using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <param name="Document">As it now stands, or null if there is none.</param>
internal sealed record Revised<T>(T? Document, bool Changed);

/// <summary>Compare-and-set on a document that is one field of a hash.</summary>
internal static class Revisions
{
    public const string Document = "document";

    /// <summary>Changes with every write of the document.</summary>
    private const string Revision = "revision";

    /// <returns>False, with nothing written, if the document exists already.</returns>
    public static Task<bool> CreateAsync<T>(IDatabase database, RedisKey key, T document, Writes writes) => SaveAsync(database, key, document, writes, "");

    /// <summary>Changes a document, trying again whenever someone else got there first.</summary>
    /// <param name="change">Returns null to leave it as it is. It may add writes that belong with the change.</param>
    public static Task<Revised<T>> UpdateAsync<T>(IDatabase database, RedisKey key, Func<T, Writes, T?> change)
        where T : class => Attempts.UntilResultAsync(() => TryUpdateAsync(database, key, change));

    /// <returns>Null if someone else wrote the document between reading and saving.</returns>
    private static async Task<Revised<T>?> TryUpdateAsync<T>(IDatabase database, RedisKey key, Func<T, Writes, T?> change)
        where T : class
    {
        var (document, revision) = await database.FieldsAsync(key, Document, Revision);
        var (current, writes) = (document.Unpack<T>(), new Writes());
        if (current is null || change(current, writes) is not { } changed)
        {
            return new(current, Changed: false);
        }

        return await SaveAsync(database, key, changed, writes, revision) ? new(changed, Changed: true) : null;
    }

    private static Task<bool> SaveAsync<T>(IDatabase database, RedisKey key, T document, Writes writes, RedisValue revision) =>
        writes.Add("HSET", key, Document, Packed.Pack(document), Revision, Keys.NewId()).CommitIfAsync(database, key, Revision, revision);
}
