namespace TrafficPlatform.Dashboard.Tests;

/// <summary>How the forms that start work refuse it.</summary>
[Collection("Browser")]
public class FormTests(Site site)
{
    [Fact]
    public async Task A_retiming_is_refused_at_the_field_in_the_words_of_its_labels()
    {
        await using var visit = await site.VisitAsync(options: new() { ViewportSize = new() { Width = 900, Height = 500 } });
        await visit.Page.GotoAsync("retime?scenario=market-town");

        await visit.TypeAsync("Shortest cycle (s)", "100");
        await visit.TypeAsync("Longest cycle (s)", "90");
        await visit.Button("Start retiming").ClickAsync();
        await ExpectRefusedAsync(visit, "Longest cycle (s)", "90 must not be under “Shortest cycle (s)” (100).");

        await visit.TypeAsync("Shortest cycle (s)", "");
        await visit.Field("Plans").SelectOptionAsync("One for each period that I give");
        await visit.Button("Start retiming").ClickAsync();
        await ExpectRefusedAsync(visit, "Later periods start at (min)", "Give the minute at which each later period starts");
    }

    [Fact]
    public async Task A_link_to_a_deleted_upload_opens_a_form_that_refuses_in_view_and_starts_at_the_first_click()
    {
        await using var visit = await site.VisitAsync();
        var page = visit.Page;
        await page.GotoAsync("new?scenario=upload-000000000000000000000000");
        await Expect(page.GetByText("The scenario of this link has been deleted")).ToBeVisibleAsync();

        // Only the server knows this limit, and the field is folded away when it says so.
        await page.GetByText("Advanced settings").ClickAsync();
        await visit.TypeAsync("Horizon", "31");
        await page.GetByText("Advanced settings").ClickAsync();
        await visit.Button("Start run").ClickAsync();
        await ExpectRefusedAsync(visit, "Horizon", "at most 30 cycles of horizon");
        await visit.TypeAsync("Horizon", "3");
        await visit.TypeAsync("Min green (s)", "100");
        await visit.Button("Start run").ClickAsync();
        await ExpectRefusedAsync(visit, "Min green (s)", "Junction 1: ");
        await visit.TypeAsync("Min green (s)", "10");

        await visit.TypeAsync("End at (s)", "soon");
        await Expect(page.GetByText("Give whole seconds")).ToBeVisibleAsync();
        await visit.Field("End at (s)").FillAsync("5");
        var button = await visit.Button("Start run").BoundingBoxAsync();
        await page.Mouse.ClickAsync(button.X + (button.Width / 2), button.Y + (button.Height / 2));
        await Expect(page.Locator(".heading .badge")).ToHaveTextAsync("Completed");
    }

    private static async Task ExpectRefusedAsync(Visit visit, string label, string message)
    {
        await Expect(visit.Page.Locator(".mud-input-control").Filter(new() { Has = visit.Field(label) })).ToContainTextAsync(message);
        await Expect(visit.Field(label)).ToBeFocusedAsync();
        await Expect(visit.Field(label)).ToBeInViewportAsync();
    }
}
