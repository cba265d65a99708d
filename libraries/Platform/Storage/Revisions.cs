using StackExchange.Redis;

namespace TrafficPlatform.Platform;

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
    /// <returns>The document as it now stands, or null if there is none.</returns>
    public static async Task<(T? Document, bool Changed)> UpdateAsync<T>(IDatabase database, RedisKey key, Func<T, Writes, T?> change)
        where T : class
    {
        while (true)
        {
            var stored = await database.HashGetAsync(key, [Document, Revision]);
            var (current, writes) = (stored[0].Unpack<T>(), new Writes());
            if (current is null || change(current, writes) is not { } changed)
            {
                return (current, false);
            }

            if (await SaveAsync(database, key, changed, writes, stored[1]))
            {
                return (changed, true);
            }
        }
    }

    private static Task<bool> SaveAsync<T>(IDatabase database, RedisKey key, T document, Writes writes, RedisValue revision) =>
        writes.Add("HSET", key, Document, Packed.Pack(document), Revision, Keys.NewId()).CommitIfAsync(database, key, Revision, revision);
}
