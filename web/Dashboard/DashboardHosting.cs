using MudBlazor.Services;

namespace TrafficPlatform.Web.Dashboard;

internal static class DashboardHosting
{
    public static void AddDashboard(this IServiceCollection services)
    {
        services.AddRazorComponents().AddInteractiveServerComponents();
        services.AddMudServices(options => options.SnackbarConfiguration.PositionClass = MudBlazor.Defaults.Classes.Position.BottomCenter);
        services.AddScoped<Browser>();
    }

    public static void MapDashboard(this WebApplication app)
    {
        app.Use(async (context, next) =>
        {
            await next(context);
            if (context.GetEndpoint() is null && !context.Response.HasStarted && AsksForPage(context.Request))
            {
                context.Response.Redirect("/not-found");
            }
        });
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode();
    }

    private static bool AsksForPage(HttpRequest request) =>
        !request.Path.StartsWithSegments("/api") && request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal);
}
