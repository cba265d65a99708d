using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;
using Microsoft.OpenApi;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Web.Access;

namespace TrafficPlatform.Web.Api;

internal static class ApiSetup
{
    public const string Root = "/api/v1";

    public static void AddApi(this WebApplicationBuilder builder)
    {
        var limits = builder.Configuration.ReadPlatformOptions().Limits;
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = limits.RequestBytes);
        builder.Services.AddProblemDetails();
        builder.Services.AddResponseCompression(compression => compression.EnableForHttps = true);
        builder.Services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        builder.Services.ConfigureHttpJsonOptions(options =>
        {
            var json = options.SerializerOptions;
            json.DefaultIgnoreCondition = TrafficJson.Compact.DefaultIgnoreCondition;
            json.RespectNullableAnnotations = true;
            json.NumberHandling = JsonNumberHandling.Strict;

            // A misspelt field must not quietly become a default.
            json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            foreach (var converter in TrafficJson.Compact.Converters)
            {
                json.Converters.Add(converter);
            }
        });
        builder.Services.AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            Describe(document);
            return Task.CompletedTask;
        }));
    }

    /// <summary>Only the API, whose answers hold no key or token that their compressed length could give away.</summary>
    public static void UseApiCompression(this WebApplication app) =>
        app.UseWhen(context => context.Request.Path.StartsWithSegments(Root), api => api.UseResponseCompression());

    public static void MapApi(this WebApplication app)
    {
        var api = app.MapGroup(Root)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);

        // The services refuse a viewer too, but only after a body has been read and parsed.
        ((IEndpointConventionBuilder)api).Add(endpoint =>
        {
            if (endpoint.Metadata.OfType<IHttpMethodMetadata>().Any(metadata => !metadata.HttpMethods.Contains(HttpMethods.Get)))
            {
                endpoint.Metadata.Add(new AuthorizeAttribute(AccessKeys.Operator));
            }
        });
        api.MapRuns();
        api.MapScenarios(app.Configuration.ReadPlatformOptions().Limits);
        api.MapSessions();
        api.MapExperiments();
        api.MapLogs(app.Configuration.ReadPlatformOptions().Limits);
        api.MapGet("/solvers", (StatusService status) => status.SolversAsync())
            .WithTags("Platform").WithSummary("The solvers that are online, with their replicas and solve times");
        api.MapGet("/status", (StatusService status) => status.PlatformAsync())
            .WithTags("Platform").WithSummary("The mode, the queue, and the replicas of each service");
        app.MapOpenApi();
    }

    private static void Describe(OpenApiDocument document)
    {
        document.Info.Title = "TrafficPlatform";
        document.Info.Description = "Runs, scenarios and live sessions. Errors are RFC 9457 problem details.";
        document.Servers = [];
        document.AddComponent("key", new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A viewer key for GET, and an operator key for a stream and the rest. A server on loopback may have none.",
        });
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("key", document)] = [] }];
    }
}
