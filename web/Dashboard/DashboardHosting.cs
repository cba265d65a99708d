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
            // A page reconnects the moment that a stopping server closes its connection, and would keep the server from ending.
            if (app.Lifetime.ApplicationStopping.IsCancellationRequested && context.Request.Path.StartsWithSegments("/_blazor"))
            {
                context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
                return;
            }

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
