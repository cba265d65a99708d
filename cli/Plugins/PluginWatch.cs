namespace TrafficPlatform.Cli;

/// <summary>Follows the edits of a plugin that a server offers, so that no run gets code that its author has since replaced.</summary>
internal sealed class PluginWatch : IDisposable
{
    /// <summary>Requests look for edits themselves. This is for the version that an idle server announces.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly Timer timer;
    private PluginFiles files;

    /// <summary>Why the files as they now are make no plugin.</summary>
    private string? fault;

    public PluginWatch(Plugin plugin)
    {
        (Last, files) = (plugin, plugin.Files);
        timer = new Timer(_ => LookUnlessBusy(), null, Interval, Interval);
    }

    /// <summary>The plugin as it last announced itself.</summary>
    public Plugin Last { get; private set; }

    /// <summary>The plugin as its files now are.</summary>
    /// <exception cref="PluginException">An edit has broken it.</exception>
    public Plugin Current(CancellationToken cancellation)
    {
        lock (gate)
        {
            Look(cancellation);
            return fault is null ? Last : throw new PluginException(fault);
        }
    }

    public void Dispose() => timer.Dispose();

    private void LookUnlessBusy()
    {
        if (gate.TryEnter())
        {
            try
            {
                Look(CancellationToken.None);
            }
            finally
            {
                gate.Exit();
            }
        }
    }

    private void Look(CancellationToken cancellation)
    {
        if (files.Edited is not { } edited)
        {
            return;
        }

        var asEdited = files.Now();
        try
        {
            Last = Last.MeetAgain(cancellation);

            // An edit that came while it announced itself has to be found by the next look.
            (files, fault) = (asEdited.Edited is null ? Last.Files : asEdited, null);
            Last.Show($"{edited} was edited, so {Last.Info.Name} now runs as version {Last.Info.FullVersion}.");
        }
        catch (PluginException broken)
        {
            (files, fault) = (asEdited, broken.Message);
            Last.Show(fault);
        }
    }
}
