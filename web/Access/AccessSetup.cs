using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.StackExchangeRedis;
using StackExchange.Redis;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Access;

/// <summary>Every route needs a viewer unless it says otherwise, and the application services refuse changes by anyone but an operator.</summary>
internal static class AccessSetup
{
    public const string CookieScheme = CookieAuthenticationDefaults.AuthenticationScheme;

    public static void AddAccess(this WebApplicationBuilder builder)
    {
        var keys = new AccessKeys(builder.Configuration);
        if (!keys.Required)
        {
            LoopbackGuard.RefuseOpenAddresses(builder.Configuration);
        }

        builder.Services.AddSingleton(keys).AddSingleton<SignIns>();
        builder.Services.AddAuthentication(CookieScheme)
            .AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyAuthentication.Name, null)
            .AddCookie(cookie => ConfigureCookie(cookie, keys));
        builder.Services.AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build())
            .AddPolicy(AccessKeys.Operator, policy => policy.RequireRole(AccessKeys.Operator));
        builder.Services.AddAntiforgery();
        builder.Services.AddScoped<CircuitHandler, CircuitCaller>();
        builder.AddRequestRate();

        // Replicas share these keys, so that a cookie from one is good at another and after a restart.
        builder.Services.AddDataProtection().SetApplicationName("TrafficPlatform");
        builder.Services.AddOptions<KeyManagementOptions>().Configure<IConnectionMultiplexer>(
            (options, redis) => options.XmlRepository = new RedisXmlRepository(() => redis.GetDatabase(), "traffic:v1:data-protection"));
        builder.Logging.AddFilter(typeof(XmlKeyManager).FullName, LogLevel.Error);
    }

    public static void UseAccess(this WebApplication app)
    {
        app.UseMiddleware<RequestGuard>();
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseAuthorization();
        app.UseMiddleware<RequestCaller>();
        app.MapSignIn();
    }

    private static void ConfigureCookie(CookieAuthenticationOptions cookie, AccessKeys keys)
    {
        cookie.Cookie.Name = "traffic-session";
        cookie.LoginPath = SignInPage.Path;
        cookie.ExpireTimeSpan = SignIns.Lifetime;
        cookie.ForwardDefaultSelector = context => !keys.Required || context.Request.Headers.Authorization.Count > 0 ? KeyAuthentication.Name : null;
        cookie.ForwardSignIn = cookie.ForwardSignOut = CookieScheme;
        cookie.ForwardForbid = KeyAuthentication.Name;
        cookie.Events.OnValidatePrincipal = context =>
            context.HttpContext.RequestServices.GetRequiredService<SignIns>().ValidateAsync(context);
        cookie.Events.OnRedirectToLogin = context =>
        {
            if (context.Request.Path.StartsWithSegments("/api") || context.Request.Path.StartsWithSegments("/openapi"))
            {
                return context.HttpContext.ChallengeAsync(KeyAuthentication.Name);
            }

            // Relative, because a proxy in front may have ended TLS.
            context.Response.Redirect(new Uri(context.RedirectUri).PathAndQuery);
            return Task.CompletedTask;
        };
    }

    private sealed class RequestGuard(RequestDelegate next, AccessKeys keys)
    {
        public Task InvokeAsync(HttpContext context)
        {
            context.Response.Headers.XContentTypeOptions = "nosniff";
            context.Response.Headers.XFrameOptions = "SAMEORIGIN";
            return LoopbackGuard.Check(context.Request, keys.Required) is var (status, reason)
                ? Results.Problem(reason, statusCode: status).ExecuteAsync(context)
                : next(context);
        }
    }

    private sealed class RequestCaller(RequestDelegate next)
    {
        public Task InvokeAsync(HttpContext context, Caller caller)
        {
            caller.CanOperate = context.User.IsInRole(AccessKeys.Operator);
            return next(context);
        }
    }

    /// <summary>A dashboard circuit outlives its request and has services of its own, so it learns its user here.</summary>
    private sealed class CircuitCaller(Caller caller, AuthenticationStateProvider authentication, SignOuts signOuts) : CircuitHandler
    {
        public override async Task OnConnectionUpAsync(Circuit circuit, CancellationToken cancellationToken)
        {
            var state = await authentication.GetAuthenticationStateAsync();
            caller.CanOperate = state.User.IsInRole(AccessKeys.Operator);
            caller.HasSignedOut = SignIns.IdOf(state.User) is { } id ? () => signOuts.Has(id) : null;
        }
    }
}
