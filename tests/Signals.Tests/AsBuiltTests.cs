using System.Text.RegularExpressions;
using static TrafficPlatform.Testing.DualRing;

namespace TrafficPlatform.Signals.Tests;

/// <summary>
/// Timelines worked out from the rules of an actuated controller. Every phase has a minimum of 5 s, a passage time of 3 s, 3 s of yellow
/// and 2 s of all-red. In the cycle of 100 s the plan has 1 and 5 green from 0 to 10, 2 and 6 from 15 to 45, 3 and 7 from 50 to 60, and 4
/// and 8 from 65 to 95.
/// </summary>
public class AsBuiltTests
{
    private static readonly Func<int, bool> Always = _ => true;

    [Fact]
    public void With_no_call_the_coordinated_phases_rest_in_green()
    {
        var street = new Street().Run(400);

        Assert.Equal([(10, 400)], street.Greens(2));
        Assert.Equal([(10, 400)], street.Greens(6));
        Assert.Empty(street.Greens(4).Concat(street.Greens(3)));
    }

    [Fact]
    public void A_call_waits_for_the_yield_point_gets_its_minimum_and_gives_the_rest_back()
    {
        var street = new Street { [4] = time => time is >= 20 and <= 50 }.Run(140);

        Assert.Equal([(50, 55)], street.Greens(4));
        Assert.Equal([(10, 45), (60, 140)], street.Greens(2));
        Assert.Equal([(2, GreenEnd.ForceOff), (4, GreenEnd.GapOut)], street.EndsOf(2, 4));
    }

    [Fact]
    public void Each_actuation_extends_a_green_by_the_passage_time()
    {
        var street = new Street { [4] = time => time is (>= 20 and <= 56) or 58 or 60 }.Run(140);

        Assert.Equal([(50, 63)], street.Greens(4));
    }

    [Theory]
    [InlineData(true, 95, GreenEnd.ForceOff)]
    [InlineData(false, 80, GreenEnd.MaxOut)]
    public void A_busy_phase_takes_the_time_of_one_that_was_skipped_only_if_its_maximum_is_off(bool inhibitsMax, int end, GreenEnd cause)
    {
        SignalPlan Edit(SignalPlan plan) => plan with { Splits = [.. plan.Splits.Select(own => own with { InhibitsMax = inhibitsMax })] };
        var street = new Street(plan: Edit) { [4] = Always }.Run(140);

        Assert.Equal([(50, end)], street.Greens(4));
        Assert.Equal((end + 5, 140), street.Greens(2)[1]);
        Assert.Equal([(4, cause)], street.EndsOf(4));
    }

    [Theory]
    [InlineData(false, 73)]
    [InlineData(true, 63)]
    public void A_phase_that_waits_at_the_barrier_is_extended_again_unless_its_gap_out_is_final(bool isFinal, int end)
    {
        var street = new Street(phase => phase with { StaysGappedOut = isFinal })
        {
            [4] = time => time is (>= 20 and <= 50) or (>= 60 and <= 70),
            [8] = time => time is >= 20 and <= 60,
        };

        Assert.Equal([(50, end)], street.Run(100).Greens(8));
    }

    [Fact]
    public void Under_calls_everywhere_it_runs_the_plan()
    {
        var street = new Street();
        Array.ForEach([1, 2, 3, 4, 5, 6, 7, 8], phase => street[phase] = Always);

        street.Run(200);

        Assert.Equal([(0, 10), (100, 110)], street.Greens(5));
        Assert.Equal([(15, 45), (115, 145)], street.Greens(2));
        Assert.Equal([(50, 60), (150, 160)], street.Greens(3));
        Assert.Equal([(65, 95), (165, 195)], street.Greens(8));
    }

    [Fact]
    public void Each_ring_moves_on_by_itself_and_both_cross_the_barrier_together()
    {
        var street = new Street { [3] = time => time <= 50, [7] = time => time <= 54, [4] = time => time <= 60, [8] = time => time <= 75 };

        street.Run(100);

        Assert.Equal([(50, 55), (50, 57), (60, 78), (62, 78)], [.. new[] { 3, 7, 4, 8 }.Select(phase => street.Greens(phase).Single())]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Dual_entry_fills_the_ring_that_has_no_call(bool dualEntry)
    {
        var street = new Street(phase => phase with { DualEntry = dualEntry && phase.Number == 8 }) { [4] = time => time <= 50 }.Run(100);

        Assert.Equal(dualEntry ? [(50, 55)] : [], street.Greens(8));
    }

    [Theory]
    [InlineData(Recall.Minimum, 55)]
    [InlineData(Recall.Maximum, 80)]
    public void A_recall_calls_a_phase_without_any_traffic(Recall recall, int end)
    {
        var street = new Street(phase => phase with { Recall = phase.Number == 4 ? recall : Recall.None }).Run(200);

        Assert.Equal([(50, end), (150, end + 100)], street.Greens(4));
    }

    [Theory]
    [InlineData(YieldPoint.Once, 70, 150)]
    [InlineData(YieldPoint.Flexible, 70, 75)]
    [InlineData(YieldPoint.Flexible, 85, 90)]
    [InlineData(YieldPoint.Flexible, 86, 150)]
    [InlineData(YieldPoint.ByPhase, 50, 65)]
    public void A_late_call_is_served_only_as_the_yield_point_allows_and_while_its_minimum_fits(YieldPoint yields, int called, int start)
    {
        var street = new Street(plan: plan => plan with { Yields = yields }) { [4] = time => time >= called }.Run(160);

        Assert.Equal(start, street.Greens(4)[0].Start);
    }

    [Fact]
    public void A_free_signal_rests_until_it_is_called_and_counts_its_maximum_from_the_call()
    {
        var street = new Street(plan: plan => plan with { Type = ControlType.SemiActuated }) { [2] = Always, [4] = time => time >= 200 };

        street.Run(280);

        Assert.Equal([(10, 230), (270, 280)], street.Greens(2));
        Assert.Equal([(235, 265)], street.Greens(4));
        Assert.Equal([(2, GreenEnd.MaxOut), (4, GreenEnd.MaxOut)], street.EndsOf(2, 4));
    }

    [Fact]
    public void Gap_reduction_ends_a_green_that_the_passage_time_would_hold()
    {
        // From 5 s on, the allowed gap falls from 3 s to 1 s in 10 s, and so reaches the traffic's gap of 2 s after 10 s.
        static int End(double reductionSeconds) =>
            new Street(phase => phase with { MinGapSeconds = 1, BeforeReductionSeconds = 5, ReductionSeconds = reductionSeconds })
            {
                [4] = time => time < 50 || time % 3 == 1,
            }.Run(100).Greens(4)[0].End;

        Assert.Equal((80, 60), (End(0), End(10)));
    }

    [Fact]
    public void A_walk_runs_only_on_a_call_and_is_never_cut_although_the_signal_loses_its_step()
    {
        var street = new Street(
            phase => phase.Number == 4 ? Walking(phase, dontWalkSeconds: 50) : phase)
        {
            [4] = time => time % 100 is >= 44 and <= 50,
        };
        street.Presses[130] = 4;

        street.Run(360);

        Assert.Equal([(50, 55), (150, 207), (250, 255), (350, 355)], street.Greens(4));
        Assert.Equal((212, 245), street.Greens(2)[2]);
        Assert.Equal([20], street.Walks.ServedWaits);
    }

    [Theory]
    [InlineData(Recall.Pedestrian, 0.0, true)]
    [InlineData(Recall.None, null, true)]
    [InlineData(Recall.None, 0.0, false)]
    public void A_recall_a_crossing_without_a_button_and_a_plant_without_any_have_the_walk_in_every_cycle(
        Recall recall, double? callsPerHour, bool plantHasButtons)
    {
        SignalPhase Edit(SignalPhase phase) =>
            phase.Number == 4
                ? Walking(phase, dontWalkSeconds: 13) with { Recall = recall, PedestrianCallsPerHour = callsPerHour } : phase;

        Assert.Equal([(50, 70), (150, 170)], new Street(Edit, hasButtons: plantHasButtons).Run(200).Greens(4));
    }

    [Fact]
    public void A_call_at_a_coordinated_phase_walks_at_once_if_that_fits_before_the_yield_point()
    {
        var street = new Street(
            phase => phase.Number == 2 ? Walking(phase, dontWalkSeconds: 13) : phase)
        {
            [4] = time => time is >= 100 and <= 150,
        };
        (street.Presses[120], street.Presses[140]) = (2, 2);

        street.Run(200);

        Assert.Equal([0, 20], street.Walks.ServedWaits);
        Assert.Equal([(10, 145), (160, 200)], street.Greens(2));
    }

    [Fact]
    public void A_later_plan_takes_over_with_its_own_cycle()
    {
        static SignalPlan Longer(SignalPlan plan) => plan with
        {
            FromMin = 10,
            CycleSeconds = 120,
            Splits = [.. plan.Splits.Select(split => split with { Seconds = split.Phase is 2 or 6 ? 55 : split.Seconds })],
        };
        var street = new Street(phase => phase with { Recall = phase.Number == 4 ? Recall.Minimum : Recall.None }, later: Longer).Run(900);

        Assert.Equal([450, 550, 670, 790], street.Greens(4).Select(green => green.Start).TakeLast(4));
    }

    [Fact]
    public void A_solvers_timing_moves_the_force_offs_and_the_phases_still_gap_out()
    {
        var street = new Street { [4] = time => time <= 270 };
        street.Cabinet.Plan = street.Cabinet.Plan.With(new SignalTiming(100, 0, [10, 50, 10, 10]));

        street.Run(300);

        Assert.Equal([(70, 80), (170, 180), (270, 275)], street.Greens(4));
        Assert.Empty(street.Greens(3));
    }

    [Fact]
    public void A_pretimed_signal_runs_its_fixed_time_whatever_its_detectors_see()
    {
        var street = new Street(plan: plan => plan with { Type = ControlType.Pretimed }).Run(200);

        Assert.Equal([(65, 95), (165, 195)], street.Greens(4));
    }

    [Fact]
    public void A_movement_without_a_detector_gets_one_at_its_line()
    {
        var street = new Street(hasDetectors: false) { [4] = time => time is >= 20 and <= 50 }.Run(100);

        Assert.Equal([(50, 55)], street.Greens(4));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], street.Cabinet.UndetectedPhases);
    }

    private static SignalPhase Walking(SignalPhase phase, int dontWalkSeconds) =>
        phase with { WalkSeconds = 7, DontWalkSeconds = dontWalkSeconds, PedestrianCallsPerHour = 0 };

    /// <summary>The crossroads, with a vehicle standing on a phase's detector in the seconds that a test names.</summary>
    private sealed class Street
    {
        private readonly Network network;
        private readonly JunctionLayer junctions;
        private readonly Dictionary<int, Func<int, bool>> occupied = [];
        private readonly List<string> frames = [];
        private readonly List<(int Phase, GreenEnd Cause)> ends = [];

        public Street(
            Func<SignalPhase, SignalPhase>? phase = null, Func<SignalPlan, SignalPlan>? plan = null,
            Func<SignalPlan, SignalPlan>? later = null, bool hasButtons = true, bool hasDetectors = true)
        {
            var scenario = Plain(phase);
            var junction = scenario.Junctions[0];
            var first = junction.Signal.Plans[0] with { Type = ControlType.Coordinated, ReferencePhases = [2, 6], OffsetSeconds = 15 };
            first = plan?.Invoke(first) ?? first;
            var detectors = Enumerable.Range(1, hasDetectors ? 8 : 0).Select(number => new Detector
            {
                Channel = number,
                Link = PlaceOf(number).Link,
                Lanes = [PlaceOf(number).Lane, .. number % 2 == 0 ? [0] : Array.Empty<int>()],
                Phases = [number],
                LengthMetres = 6,
            });
            var signal =
                Signal.Of(junction.Signal.Design with { Detectors = [.. detectors] }, later is null ? [first] : [first, later(first)]);
            network = new Network(scenario with { Junctions = [junction with { Signal = signal }] });
            var kind = JunctionControllers.Named(JunctionControllers.AsBuilt);
            junctions = new JunctionLayer(network, [SignalLayout.Of(network, network.Signals[0])], kind, hasButtons: hasButtons);
        }

        public Cabinet Cabinet => junctions.Cabinets[0];

        public Walks Walks => Cabinet.Guard.Walks;

        /// <summary>By second, the phase whose button is pressed.</summary>
        public Dictionary<int, int> Presses { get; } = [];

        public Func<int, bool> this[int phase]
        {
            get => occupied[phase];
            set => occupied[phase] = value;
        }

        public Street Run(int seconds)
        {
            var rings = Cabinet.Setup.Program.Rings;
            for (var time = 0; time < seconds; time++)
            {
                if (Presses.TryGetValue(time, out var pressed))
                {
                    Walks.Call(pressed - 1, time);
                }

                VehicleSighting Standing(int phase) =>
                    new(phase, VehicleClass.Hdv, network.IndexOf(PlaceOf(phase).Link), 1u << PlaceOf(phase).Lane, 1, 0, -1, -1);
                var before = Cabinet.Guard.Frame;
                junctions.Step([.. occupied.Where(zone => zone.Value(time)).Select(zone => Standing(zone.Key))], []);
                frames.Add(Cabinet.Guard.Frame[rings.FirstHead..]);
                ends.AddRange(
                    from phase in Enumerable.Range(0, 8)
                    where rings.IsGreenIn(before, phase) && frames[^1][phase] != 'G' && Cabinet.Controller.WhyEnded(phase) is not null
                    select (phase + 1, Cabinet.Controller.WhyEnded(phase).Value));
            }

            return this;
        }

        public List<(int Start, int End)> Greens(int phase) =>
        [
            .. Regex.Matches(string.Concat(frames.Select(frame => frame[phase - 1])), "G+")
                .Select(green => (green.Index, green.Index + green.Length)),
        ];

        public IEnumerable<(int Phase, GreenEnd Cause)> EndsOf(params int[] phases) => ends.Where(end => phases.Contains(end.Phase));

        private static (string Link, int Lane) PlaceOf(int phase) =>
            (Arms.Single(arm => arm.Through == phase || arm.Left == phase).Id, phase % 2 == 0 ? 1 : 2);
    }
}
