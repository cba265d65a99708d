using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using TrafficPlatform.Platform;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Web.Access;

/// <summary>Gives each sign-in an id, by which signing out ends every copy of its cookie and every page that was opened with it.</summary>
internal sealed class SignIns(AccessKeys keys, SignOuts signOuts, StoreWatch store)
{
    /// <summary>How long a cookie stays valid without being used.</summary>
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    /// <summary>Null unless the user came with a cookie. Older releases' cookies have no id, so those of one key end together.</summary>
    public static string? IdOf(ClaimsPrincipal? user) => user?.Identity?.AuthenticationType == AccessSetup.CookieScheme
        ? user.FindFirstValue(ClaimTypes.Sid) ?? user.FindFirstValue(ClaimTypes.NameIdentifier)
        : null;

    /// <summary>The browser's cookie is replaced, so any sign-in that it had ends here or could never be ended.</summary>
    public async Task BeginAsync(HttpContext context, ClaimsPrincipal user)
    {
        await RevokeAsync(context.User);
        await context.SignInAsync(AccessSetup.CookieScheme, WithId(user, Keys.NewId()));
    }

    public async Task EndAsync(HttpContext context)
    {
        await RevokeAsync(context.User);
        await context.SignOutAsync(AccessSetup.CookieScheme);
    }

    public async Task ValidateAsync(CookieValidatePrincipalContext context)
    {
        var (user, id) = (keys.Refresh(context.Principal, AccessSetup.CookieScheme), IdOf(context.Principal));
        if (user is null || id is null || await HasEndedAsync(id, context))
        {
            (context.Principal, context.ShouldRenew) = (null, false);
            return;
        }

        context.Principal = WithId(user, id);
    }

    private static ClaimsPrincipal WithId(ClaimsPrincipal user, string id)
    {
        user.Identities.First().AddClaim(new Claim(ClaimTypes.Sid, id));
        return user;
    }

    private Task RevokeAsync(ClaimsPrincipal user) => IdOf(user) is { } id ? signOuts.AddAsync(id, Lifetime) : Task.CompletedTask;

    /// <summary>
    /// While the store is away a page still opens, to say so. It has nothing to show then, and asks again before any change. The API
    /// has no such second look, and so is refused.
    /// </summary>
    private async Task<bool> HasEndedAsync(string id, CookieValidatePrincipalContext context)
    {
        var isPage = !context.Request.Path.StartsWithSegments("/api");
        try
        {
            if (!isPage || store.Fault is null or { Kind: StoreFaultKind.RefusesWrites })
            {
                return await signOuts.HasAsync(id);
            }
        }
        catch (Exception error) when (isPage && StoreFault.Of(error) is not null)
        {
            // The store went away before the watch noticed.
        }

        context.ShouldRenew = false;
        return false;
    }
}
