using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace TrafficPlatform.Web.Access;

/// <summary>Reads <c>Authorization: Bearer</c>.</summary>
internal sealed class KeyAuthentication(AccessKeys keys, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string Name = "Key";

    private const string Prefix = "Bearer ";

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var header = Request.Headers.Authorization.ToString();
        var user = !keys.Required
            ? AccessKeys.Principal(AccessKeys.Operator, "local", Name)
            : header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? keys.SignIn(header[Prefix.Length..].Trim(), Name) : null;
        return Task.FromResult(user is null ? AuthenticateResult.NoResult() : AuthenticateResult.Success(new AuthenticationTicket(user, Name)));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem("Send a valid key in the header 'Authorization: Bearer'.", statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(Context);
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Results.Problem("This needs an operator key. A viewer key can only read.", statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(Context);
}
