using System.Security.Claims;
using System.Threading.RateLimiting;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Access;

/// <summary>Limits the API and the sign-in form for each key, and for each address that has none.</summary>
internal static class RequestRate
{
    public static void AddRequestRate(this WebApplicationBuilder builder)
    {
        var perSecond = builder.Configuration.ReadPlatformOptions().Limits.RequestsPerSecond;
        var window = new FixedWindowRateLimiterOptions { PermitLimit = perSecond, Window = TimeSpan.FromSeconds(1) };
        builder.Services.AddRateLimiter(options =>
        {
            options.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                context.Request.Path.StartsWithSegments("/api") || context.Request.Path.StartsWithSegments(SignInPage.Path)
                    ? RateLimitPartition.GetFixedWindowLimiter(
                        context.User.FindFirstValue(ClaimTypes.NameIdentifier) ?? $"address {context.Connection.RemoteIpAddress}", _ => window)
                    : RateLimitPartition.GetNoLimiter(""));
            options.OnRejected = async (rejected, _) =>
            {
                rejected.HttpContext.Response.Headers.RetryAfter = "1";
                await Results.Problem($"At most {perSecond} requests a second are allowed.", statusCode: StatusCodes.Status429TooManyRequests)
                    .ExecuteAsync(rejected.HttpContext);
            };
        });
    }
}
