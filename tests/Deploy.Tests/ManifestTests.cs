using System.Text.RegularExpressions;
using System.Xml.Linq;
using k8s.Models;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace TrafficPlatform.Deploy.Tests;

public class ManifestTests
{
    private static readonly Lazy<string> Validator = new(() =>
    {
        var folder = Path.Combine(TestEnvironment.RepositoryRoot, "deploy", "validate");
        Child.Run(TestEnvironment.Program("npm"), ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"], folder);
        return Path.Combine(folder, "validate.mjs");
    });

    public static TheoryData<string> Overlays { get; } = [.. Directory.GetDirectories(Manifests.Overlays).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Overlays))]
    public void An_overlay_is_valid(string overlay) => Assert.Null(Problem(Manifests.Of(overlay).Yaml));

    [Theory]
    [InlineData("readOnlyRootFilesystem:", "readOnlyRootFileSystem:")]
    [InlineData("containerPort: 8080", "containerPort: http")]
    [InlineData("topologyKey: kubernetes.io/hostname", "minDomains: 1")]
    [InlineData("sessionAffinity: ClientIP", "sessionAffinity: Cookie")]
    [InlineData("scaleTargetRef:", "scaleTarget:")]
    public void Validation_catches_a_misspelt_mistyped_missing_or_unknown_value(string right, string wrong) =>
        Assert.NotNull(Problem(Manifests.Of("autoscaled").Yaml.Replace(right, wrong)));

    [Theory]
    [MemberData(nameof(Overlays))]
    public void Every_pod_is_restricted_bounded_and_probed(string overlay) => Assert.All(Manifests.Of(overlay).Pods, pod =>
    {
        var container = Assert.Single(pod.Spec.Containers);
        Assert.Equal((true, false, "RuntimeDefault"), (pod.Spec.SecurityContext.RunAsNonRoot, pod.Spec.AutomountServiceAccountToken, pod.Spec.SecurityContext.SeccompProfile.Type));
        Assert.Equal((true, false), (container.SecurityContext.ReadOnlyRootFilesystem, container.SecurityContext.AllowPrivilegeEscalation));
        Assert.Equal(["ALL"], container.SecurityContext.Capabilities.Drop);
        Assert.All(new[] { container.Resources.Requests, container.Resources.Limits }, amounts => Assert.Equal(["cpu", "memory"], amounts.Keys));
        Assert.All([container.StartupProbe, container.ReadinessProbe, container.LivenessProbe], Assert.NotNull);
        Assert.All(container.Env.Where(variable => Regex.IsMatch(variable.Name, "Connection|Keys|PASS|AUTH")), variable => Assert.Null(variable.Value));
    });

    [Theory]
    [MemberData(nameof(Overlays))]
    public void Only_web_is_ready_without_the_broker(string overlay) => Assert.All(Manifests.Of(overlay).Services, service =>
    {
        var probe = service.Spec.Template.Spec.Containers[0].ReadinessProbe;
        Assert.Equal(service.Metadata.Name == "web" ? "/ready" : "/health", probe.HttpGet.Path);
    });

    [Theory]
    [MemberData(nameof(Overlays))]
    public void References_lead_somewhere(string overlay)
    {
        var manifests = Manifests.Of(overlay);
        var secret = Manifests.NewSecret();
        var budgets = manifests.Objects.OfType<V1PodDisruptionBudget>().ToList();
        var version = XElement.Load(Path.Combine(TestEnvironment.RepositoryRoot, "Directory.Build.props")).Descendants("Version").Single().Value;

        Assert.Empty(manifests.Objects.OfType<V1Secret>());
        Assert.All(Regex.Matches(manifests.Yaml, @"key: ([A-Z_]+)\n"), key => Assert.Contains(key.Groups[1].Value, secret));
        Assert.All(manifests.Objects.OfType<V1Service>(), service => Assert.Single(manifests.Pods, pod => Selects(service.Spec.Selector, pod)));
        Assert.All(manifests.Services, service =>
        {
            Assert.Single(budgets, budget => Selects(budget.Spec.Selector.MatchLabels, service.Spec.Template));
            Assert.Equal($"traffic-{service.Name()}:{version}", service.Spec.Template.Spec.Containers[0].Image);
        });
    }

    [Theory]
    [InlineData("rabbitmq", 5672)]
    [InlineData("redis", 6379)]
    public void Network_policies_let_a_service_reach_a_server_only_if_it_has_its_address(string server, int port)
    {
        var manifests = Manifests.Of("extra-solver");
        var target = manifests.Objects.OfType<V1StatefulSet>().Single(set => set.Name() == server).Spec.Template;
        IEnumerable<V1NetworkPolicySpec> Policies(V1PodTemplateSpec pod) =>
            manifests.Objects.OfType<V1NetworkPolicy>().Select(policy => policy.Spec).Where(policy => Selects(policy.PodSelector?.MatchLabels, pod));
        bool Opens(IList<V1NetworkPolicyPort> ports, IList<V1NetworkPolicyPeer> peers, V1PodTemplateSpec peer) =>
            ports.Any(open => open.Port.Value == $"{port}") && (peers is null || peers.Any(open => open.PodSelector is { } pods && Selects(pods.MatchLabels, peer)));

        Assert.All(manifests.Services.Select(service => service.Spec.Template), pod =>
        {
            var needs = pod.Spec.Containers[0].Env.Any(variable => variable.Name == $"ConnectionStrings__{server}");
            Assert.Contains(Policies(pod), policy => policy.PolicyTypes.Contains("Ingress") && policy.Ingress is null);
            Assert.Equal(needs, Policies(pod).SelectMany(policy => policy.Egress ?? []).Any(rule => Opens(rule.Ports, rule.To, target)));
            Assert.Equal(needs, Policies(target).SelectMany(policy => policy.Ingress ?? []).Any(rule => Opens(rule.Ports, rule.FromProperty, pod)));
        });
    }

    [Fact]
    public void Compose_and_the_release_have_the_services_and_connections_of_the_manifests()
    {
        var compose = Read("deploy/compose.yaml")["services"];
        var released = (List<object>)Read(".github/workflows/release.yml")["jobs"]["images"]["strategy"]["matrix"]["service"];
        var services = Manifests.Of("extra-solver").Services.ToList();

        Assert.Equal(services.Select(service => service.Name()).Order(), released.Cast<string>().Order());
        Assert.All(services, service =>
        {
            Dictionary<object, object> environment = compose[service.Name()]["environment"];
            var secrets = service.Spec.Template.Spec.Containers[0].Env.Where(variable => variable.ValueFrom is not null).Select(variable => variable.Name);
            Assert.Equal(secrets.Append("HOME").Order(), environment.Keys.Cast<string>().Order());
            Assert.Equal(service.Name(), (string)compose[service.Name()]["build"]["args"]["SERVICE"]);
        });
    }

    private static dynamic Read(string file) =>
        new Deserializer().Deserialize(new MergingParser(new Parser(new StringReader(File.ReadAllText(Path.Combine(TestEnvironment.RepositoryRoot, file))))));

    private static bool Selects(IDictionary<string, string> labels, V1PodTemplateSpec pod) => labels?.All(pod.Metadata.Labels.Contains) ?? true;

    /// <summary>The strict loader finds unknown fields, and the schemas find missing ones and unknown values.</summary>
    private static string Problem(string yaml)
    {
        using var node = new Child(TestEnvironment.Program("node"), [Validator.Value], input: yaml);
        return Record.Exception(() => Manifests.Load(yaml))?.Message ?? (node.Wait() == 0 ? null : node.Log);
    }
}
