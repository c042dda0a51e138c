using System.Reflection;

namespace Noma.Radio.Tests;

public sealed class SicSchedulerTests
{
    private static readonly Split Pair = new(2, 2);

    [Fact]
    public void A_burst_that_is_hidden_under_a_stronger_one_is_found_and_comes_in_its_place() =>
        Assert.Equal([(0, 1000), (1, 2000), (0, 8760)], Taken(new() { Start = 1000, Delay = 1000, WeakerDb = 16 }, 1, false).Select(each => (each.User, (int)each.Start)));

    [Theory]
    [InlineData(3)]
    [InlineData(3000)]
    public void Copying_a_burst_s_points_changes_no_later_burst(int delay) =>
        Assert.Equal(Taken(new() { Delay = delay, WeakerDb = 5 }, 3, copies: false), Taken(new() { Delay = delay, WeakerDb = 5 }, 3, copies: true));

    [Fact]
    public void No_stage_holds_or_takes_the_residual_or_a_burst_s_context()
    {
        const BindingFlags All = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        Type[] owned = [typeof(Residual), typeof(BurstContext)];
        IEnumerable<Type> users =
            from type in typeof(Burst).Assembly.GetTypes()
            let members = type.GetMethods(All).Concat<MethodBase>(type.GetConstructors(All))
            where members.SelectMany(member => member.GetParameters()).Select(each => each.ParameterType).Concat(type.GetFields(All).Select(each => each.FieldType)).Any(owned.Contains)
            select type.DeclaringType ?? type;
        Assert.Equal([nameof(Burst), nameof(BurstContext), nameof(Residual), nameof(SicIteration), nameof(SicScheduler)], users.Select(type => type.Name).Distinct().Order());
    }

    /// <summary>Lists the bursts that pass, of which user 1 sends one more than user 2.</summary>
    private static List<(int User, long Start, double SinrDb)> Taken(Air air, int bursts, bool copies)
    {
        List<(int, long, double)> taken = [];
        (FrontEnd frontEnd, SicScheduler scheduler) = (new(1), new(1, new Modem<AnyPair>(), [Pair]));
        Iq[] samples = air.Carry(Air.Send(Pair, User.One, Air.Payload(1, 511 * (bursts + 1))), Air.Send(Pair, User.Two, Air.Payload(2, 511 * bursts)), 1);
        foreach (Iq[] hop in samples.Concat(new Iq[SicScheduler.Patience]).Chunk(FrontEnd.Hop))
        {
            hop.CopyTo(frontEnd.Free);
            scheduler.Advance(frontEnd);
            while (scheduler.TryTake(out BurstContext? one, out BurstContext? two))
            {
                BurstContext[] both = [.. new[] { one, two }.OfType<BurstContext>()];
                taken.AddRange(both.Where(burst => burst.IsKnown).Select(burst => (burst.User, burst.Start, burst.Describe(0, frontEnd.Floors).SinrDb)));
                Array.ForEach(copies ? both : [], burst => scheduler.CopyPoints(one, two, burst, new Iq[100]));
            }
        }

        Assert.Equal((2 * bursts) + 1, taken.Count);
        return taken;
    }
}
