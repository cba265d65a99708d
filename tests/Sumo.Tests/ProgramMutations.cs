using System.Xml.Linq;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>Edits a <c>tlLogic</c> at random, in the ways in which real programs differ from netconvert's.</summary>
internal sealed class ProgramMutations(XElement program, Random random)
{
    private List<XElement> Phases => [.. program.Elements("phase")];

    /// <param name="hasHalfSteps">
    /// Whether SUMO can show half a second. At whole steps it would cut the program's own yellows short.
    /// </param>
    public void Apply(bool hasHalfSteps)
    {
        // Those that set 'next' come last, because the others move phases. SUMO ignores it in a delay_based program.
        Action[] reorderings = (string)program.Attribute("type") == "delay_based" ? [] : [Branch, Branch, Shuffle];
        Action[] mutations =
            [DarkHeads, FlashingHead, RedYellow, SplitAStage, Minimums, hasHalfSteps ? Fractions : Minimums, .. reorderings];
        foreach (var mutation in mutations.Where(_ => random.Next(4) == 0))
        {
            mutation();
        }

        program.SetAttributeValue("offset", random.Next(3) * random.Next(60));
    }

    private static string State(XElement phase) => (string)phase.Attribute("state");

    private static bool IsGreen(char colour) => "GgOo".Contains(colour);

    private static bool IsStage(XElement phase) => State(phase).Any(IsGreen) && !State(phase).Contains('y') && !State(phase).Contains('u');

    private void Recolour(Func<int, char, char> colour) =>
        Phases.ForEach(phase => phase.SetAttributeValue("state", string.Concat(State(phase).Select((old, head) => colour(head, old)))));

    /// <summary>Some heads go dark in place of green.</summary>
    private void DarkHeads()
    {
        var dark = State(Phases[0]).Select(colour => IsGreen(colour) && random.Next(3) > 0).ToArray();
        Recolour((head, colour) => !dark[head] ? colour : colour == 'G' ? 'O' : colour == 'g' ? 'o' : colour);
    }

    /// <summary>One head flashes, or is green, all the time.</summary>
    private void FlashingHead()
    {
        var (flashing, shown) = (random.Next(State(Phases[0]).Length), random.Next(2) == 0 ? 'o' : 'G');
        Recolour((head, colour) => head == flashing ? shown : colour);
    }

    private void RedYellow()
    {
        var phases = Phases;
        foreach (var (before, phase) in phases.Prepend(phases[^1]).Zip(phases))
        {
            var state = string.Concat(State(before).Zip(State(phase), (old, next) => old == 'y' && !IsGreen(next) ? 'r' : old)
                .Zip(State(phase), (old, next) => old == 'r' && IsGreen(next) ? 'u' : old));
            if (state.Contains('u'))
            {
                phase.AddBeforeSelf(new XElement("phase", new XAttribute("duration", 1), new XAttribute("state", state)));
            }
        }
    }

    private void SplitAStage()
    {
        var stage = Phases.First(IsStage);
        stage.AddAfterSelf(new XElement("phase", new XAttribute("duration", random.Next(1, 9)), new XAttribute("state", State(stage))));
    }

    /// <summary>In any type of program, and some of them above the duration.</summary>
    private void Minimums()
    {
        foreach (var phase in Phases.Where(phase => IsStage(phase) && random.Next(3) > 0))
        {
            var min = random.Next(2, 25);
            phase.SetAttributeValue("minDur", min);
            phase.SetAttributeValue("maxDur", min + (random.Next(3) * 15));
        }
    }

    private void Fractions() =>
        Phases.Where(_ => random.Next(2) == 0).ToList()
            .ForEach(phase => phase.SetAttributeValue("duration", (double)phase.Attribute("duration") + 0.5));

    /// <summary>A change that has stopped everything may go on to other stages too.</summary>
    private void Branch()
    {
        var phases = Phases;
        int[] forks = [.. Enumerable.Range(0, phases.Count)
            .Where(index => !State(phases[index]).Any(IsGreen) && IsStage(phases[(index + 1) % phases.Count]))];
        foreach (var fork in forks)
        {
            var targets = forks.Where(other => other != fork && random.Next(2) == 0).Prepend(fork)
                .Select(other => (other + 1) % phases.Count);
            phases[fork].SetAttributeValue("next", string.Join(' ', targets));
        }
    }

    /// <summary>The same program, listed in another order and held together by 'next'.</summary>
    private void Shuffle()
    {
        var phases = Phases;
        var order = Enumerable.Range(0, phases.Count).OrderBy(_ => random.Next()).ToList();
        foreach (var (index, phase) in phases.Index())
        {
            var next = ((string)phase.Attribute("next"))?.Split(' ').Select(int.Parse) ?? [(index + 1) % phases.Count];
            phase.SetAttributeValue("next", string.Join(' ', next.Select(target => order.IndexOf(target))));
        }

        phases.Remove();
        program.AddFirst(order.Select(index => phases[index]));
    }
}
