using TrafficPlatform.Model;
using TrafficPlatform.Optimization;
using TrafficPlatform.Platform;
using TrafficPlatform.ServiceDefaults;
using TrafficPlatform.SolverHost;
using TrafficPlatform.Web.Access;
using TrafficPlatform.Web.Api;
using TrafficPlatform.Web.Dashboard;
using TrafficPlatform.Web.Embedded;

namespace TrafficPlatform.Web;

/// <summary>The API and the dashboard. Without a broker it also hosts every other service: the single-process mode.</summary>
public static class WebServer
{
    public const string DefaultUrl = "http://localhost:5080";

    /// <param name="configure">A last say before the server is built, such as adding services.</param>
    /// <exception cref="InputException">A setting is wrong, or the data folder is in use or damaged.</exception>
    public static WebApplication Create(string[] args, Action<WebApplicationBuilder>? configure = null)
    {
        // The tool is started from any folder, and its static files are listed under this assembly's name.
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            Args = args,
            ApplicationName = typeof(WebServer).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        });
        builder.WebHost.UseStaticWebAssets();
        builder.UseUrlsByDefault(DefaultUrl);
        builder.AddServiceDefaults();
        builder.AddAccess();
        builder.AddApplication();
        builder.Services.AddScoped<MeasureService>().AddScoped<LogService>().AddSingleton<MeasuredLogs>();
        builder.AddApi();
        builder.Services.AddDashboard();
        if (builder.Configuration.HasBroker())
        {
            builder.AddStore();
        }
        else
        {
            AddSingleProcess(builder);
        }

        configure?.Invoke(builder);
        var app = builder.Build();
        app.UseApiCompression();
        app.UseProblemDetails();
        app.UseAccess();
        app.UseWebSockets();
        app.UseAntiforgery();
        app.MapProbes();
        app.MapApi();
        app.MapStaticAssets().AllowAnonymous();
        app.MapDashboard();
        return app;
    }

    private static void AddSingleProcess(WebApplicationBuilder builder)
    {
        if (builder.Configuration.HasStore())
        {
            builder.AddStore();
        }
        else
        {
            var folder = DataFolder.Resolve(builder.Configuration["Traffic:DataFolder"]);
            builder.Services.AddSingleton(provider => new EmbeddedStore(folder, provider.GetRequiredService<ILogger<EmbeddedStore>>()));
            builder.AddStore(provider => provider.GetRequiredService<EmbeddedStore>().ConnectionString);
        }

        builder.AddEstimation();
        builder.AddRouting();
        builder.AddSolvers(Solvers.All);
        builder.AddSimulation();
    }
}
