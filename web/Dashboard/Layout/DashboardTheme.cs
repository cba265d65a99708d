using MudBlazor;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>MudBlazor derives its shades in C#, so it needs the colours of css/theme.css again here.</summary>
internal static class DashboardTheme
{
    public static MudTheme Mud { get; } = new()
    {
        PaletteLight = new PaletteLight
        {
            Primary = "#0b63a8",
            Error = "#b84a00",
            Warning = "#8a6100",
            Info = "#0b63a8",
            Background = "#f4f6f9",
            TextPrimary = "#18212c",
            TextSecondary = "#566373",
        },
        PaletteDark = new PaletteDark
        {
            Primary = "#6db8f2",
            PrimaryContrastText = "#0b1622",
            Error = "#ff9a57",
            Info = "#6db8f2",
            Background = "#10151c",
            Surface = "#19212b",
            TextPrimary = "#e6ebf1",
            TextSecondary = "#9ba8b8",
        },
        Typography = new Typography
        {
            Default = new DefaultTypography { FontFamily = ["system-ui", "Segoe UI", "Roboto", "Helvetica Neue", "Liberation Sans", "Arial", "sans-serif"], LetterSpacing = "normal" },
            Button = new ButtonTypography { TextTransform = "none", FontWeight = "600", LetterSpacing = "normal" },
        },
        LayoutProperties = new LayoutProperties { DefaultBorderRadius = "6px" },
    };
}
