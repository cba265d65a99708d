using System.Security.Cryptography;
using TrafficPlatform.Web;

namespace TrafficPlatform.AppHost;

/// <summary>The private part of the data folder where the broker's and the store's files and passwords are kept.</summary>
internal sealed class ServerFolder : IDisposable
{
    private readonly IDistributedApplicationBuilder builder;
    private readonly FileStream folderLock;

    public ServerFolder(IDistributedApplicationBuilder builder, string dataFolder)
    {
        this.builder = builder;
        Path = DataFolder.CreatePrivate(dataFolder, "servers");
        folderLock = DataFolder.TryLock(Path)
            ?? throw new StartException($"Another AppHost is using the data folder {dataFolder}. Stop it, or set Traffic:DataFolder to another.");
    }

    public string Path { get; }

    public string Subfolder(string name) => DataFolder.CreatePrivate(Path, name);

    /// <summary>Made at the first start and kept, because the broker stores its user with its data.</summary>
    public string Secret(string name)
    {
        var file = System.IO.Path.Combine(Path, $"{name}.password");
        if (!File.Exists(file))
        {
            File.WriteAllText(file, RandomNumberGenerator.GetHexString(48, lowercase: true));
        }

        return File.ReadAllText(file).Trim();
    }

    /// <summary>The secret as a parameter, which Aspire's dashboard keeps hidden.</summary>
    public IResourceBuilder<ParameterResource> Password(string name) => builder.AddParameter($"{name}-password", Secret(name), secret: true);

    public void Dispose() => folderLock.Dispose();
}

/// <summary>A reason not to start that the user can mend.</summary>
internal sealed class StartException(string message) : Exception(message);
