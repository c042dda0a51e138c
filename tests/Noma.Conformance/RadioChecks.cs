using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Conformance;

/// <summary>The burst link from end to end, which takes every stage's vector code.</summary>
internal static class RadioChecks
{
    public static void BurstsFollowTheFormat()
    {
        byte[] payload = Air.Payload(1, 500);
        foreach ((User user, int levels) in new[] { (User.One, 2), (User.Two, 4), (User.One, 8) })
        {
            float error = Air.Send(new(levels, levels), user, payload).Zip(Page.Burst(user, levels, 1, payload), (sent, expected) => (sent - expected).MagnitudeSquared()).Max();
            Expect.That(error < 1e-8, () => $"user {user} with {levels} levels is {error} off");
        }
    }

    public static void BothPayloadsArrive()
    {
        (Split, Air)[] links =
        [
            (new(4, 2), new() { SnrDb = 22 }),
            (new(2, 2), new() { SnrDb = 20, WeakerDb = 0, Delay = 2500, OffsetApart = 0.11 }),
            (new(4, 4), new() { SnrDb = 25, WeakerDb = 3, Antennas = 2, Delay = 4000, EchoDelay = 11 }),
            (new(8, 2), new() { SnrDb = 35, WeakerDb = 20, Delay = 700, PhaseNoise = 1, ImageDb = -35, SpurDb = -5, PulseDb = 10 }),
        ];
        foreach ((Split split, Air air) in links)
        {
            (byte[] one, byte[] two) = (Air.Payload(1, 2 * BurstFormat.Capacity(split, User.One)), Air.Payload(2, 600));
            List<Heard> heard = Heard.In(split, air.Carry(Air.Send(split, User.One, one), Air.Send(split, User.Two, two), 1), air.Antennas);
            Expect.That(Heard.Bytes(heard, User.One).SequenceEqual(one) && Heard.Bytes(heard, User.Two).SequenceEqual(two), () => $"{split} lost a payload at {air.SnrDb} dB");
        }
    }
}
