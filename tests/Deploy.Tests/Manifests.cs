using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using k8s;
using k8s.Models;

namespace TrafficPlatform.Deploy.Tests;

/// <summary>An overlay as kubectl renders it.</summary>
internal sealed partial class Manifests
{
    private static readonly ConcurrentDictionary<string, Manifests> Rendered = [];

    private Manifests(string overlay)
    {
        Yaml = Child.Run(TestEnvironment.Program("kubectl"), ["kustomize", Path.Combine(Overlays, overlay)]);
        Objects = Load(Yaml);
    }

    public static string Overlays { get; } = Path.Combine(TestEnvironment.RepositoryRoot, "deploy", "kubernetes", "overlays");

    public string Yaml { get; }

    /// <summary>All but KEDA's.</summary>
    public List<object> Objects { get; }

    public IEnumerable<V1Deployment> Services => Objects.OfType<V1Deployment>();

    public IEnumerable<V1PodTemplateSpec> Pods => Services.Select(service => service.Spec.Template).Concat(Objects.OfType<V1StatefulSet>().Select(server => server.Spec.Template));

    public static Manifests Of(string overlay) => Rendered.GetOrAdd(overlay, name => new Manifests(name));

    /// <summary>Strictly, so that an unknown field or a wrong type throws.</summary>
    public static List<object> Load(string yaml) => KubernetesYaml.LoadAllFromString(
        string.Join("\n---\n", yaml.Split("\n---\n").Where(document => !document.StartsWith("apiVersion: keda.sh/", StringComparison.Ordinal))), strict: true);

    public static Dictionary<string, string> NewSecret() =>
        Child.Script("secrets.sh").Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);

    /// <summary>Replaces $(NAME), as Kubernetes does in a container's arguments.</summary>
    public static string Expand(string text, Dictionary<string, string> environment) => Reference().Replace(text, name => environment[name.Groups[1].Value]);

    /// <summary>The variables that Kubernetes would give a container.</summary>
    public Dictionary<string, string> Environment(V1Container container, Dictionary<string, string> secret)
    {
        var variables = (container.EnvFrom ?? [])
            .SelectMany(source => Objects.OfType<V1ConfigMap>().Single(map => map.Name() == source.ConfigMapRef.Name).Data)
            .ToDictionary();
        foreach (var variable in container.Env ?? [])
        {
            variables[variable.Name] = variable.Value ?? secret[variable.ValueFrom.SecretKeyRef.Key];
        }

        return variables;
    }

    [GeneratedRegex(@"\$\((\w+)\)")]
    private static partial Regex Reference();
}
