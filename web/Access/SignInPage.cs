using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace TrafficPlatform.Web.Access;

/// <summary>Trades a key for a cookie. It is plain HTML, because nothing of the dashboard is served before sign-in.</summary>
internal static class SignInPage
{
    public const string Path = "/login";

    private const int MaxFormBytes = 4096;

    public static void MapSignIn(this WebApplication app)
    {
        // The Origin check covers these forms, so they need no antiforgery token.
        var routes = app.MapGroup("").AllowAnonymous().DisableAntiforgery().ExcludeFromDescription();
        routes.MapGet(Path, (AccessKeys keys) => keys.Required ? Page(refused: false) : Results.LocalRedirect("/"));
        routes.MapPost(Path, SignInAsync).WithMetadata(new RequestSizeLimitAttribute(MaxFormBytes));
        routes.MapPost("/logout", async (HttpContext context, SignIns signIns) =>
        {
            await signIns.EndAsync(context);
            return Results.LocalRedirect(Path);
        });
    }

    private static async Task<IResult> SignInAsync(
        HttpContext context, AccessKeys keys, SignIns signIns, [FromForm] string? key, [FromQuery] string? returnUrl)
    {
        if (keys.SignIn(key?.Trim() ?? "", AccessSetup.CookieScheme) is not { } user)
        {
            return Page(refused: true);
        }

        await signIns.BeginAsync(context, user);
        return Results.LocalRedirect(RedirectHttpResult.IsLocalUrl(returnUrl) ? returnUrl : "/");
    }

    private static IResult Page(bool refused) => Results.Content(
        $$"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Sign in - TrafficPlatform</title>
        <link rel="icon" href="data:,">
        <style>
          :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
          body { display: grid; place-items: center; min-height: 90vh; margin: 0; }
          form { display: grid; gap: .75rem; width: min(22rem, 88vw); }
          h1, p { margin: 0; }
          input, button { font: inherit; padding: .6rem .75rem; border-radius: 6px; border: 1px solid GrayText; }
          button { background: #0072b2; border-color: #0072b2; color: white; cursor: pointer; }
          [role=alert] { color: light-dark(#b3400a, #ffab70); }
        </style>
        </head>
        <body>
        <form method="post">
          <h1>TrafficPlatform</h1>
          <p>A viewer key lets you watch runs. An operator key also lets you start and change them.</p>
          <label for="key">Access key</label>
          <input id="key" name="key" type="password" autocomplete="current-password" required autofocus>
          {{(refused ? "<p role=\"alert\">This server does not know that key.</p>" : "")}}
          <button>Sign in</button>
        </form>
        </body>
        </html>
        """,
        "text/html; charset=utf-8",
        statusCode: refused ? StatusCodes.Status401Unauthorized : StatusCodes.Status200OK);
}
