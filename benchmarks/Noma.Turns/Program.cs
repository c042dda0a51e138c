// Draws lost payloads against SNR to the SVG file in the argument. Each user has 1,000 bytes and two bursts' time: it sends
// both bursts as QPSK, or one as 16-QAM in its turn. Turns are kept exactly. Users who send at once start up to a burst apart.
// With --shared or --speed, it draws those figures of the docs instead.
using Noma;
using Noma.Cli.Plots;
using Noma.Radio;
using Noma.Radio.Tests;

const int Seeds = 100;

if (args is ["--shared", string path])
{
    File.WriteAllText(path, Noma.Turns.SharedPower.Svg());
    return;
}

if (args is ["--speed", string results, string drawing])
{
    File.WriteAllText(drawing, Noma.Turns.Headline.Svg(File.ReadAllLines(results)));
    return;
}

(byte[] one, byte[] two) = (Air.Payload(1, 1000), Air.Payload(2, 1000));
(Split together, Split turns) = (new(2, 2), new(4, 4));
Iq[] firstTurn = Air.Send(turns, User.One, one);
(string Name, Split Split, Iq[] One, Iq[] Two)[] schemes =
[
    ("at any delay, QPSK", together, Air.Send(together, User.One, one), Air.Send(together, User.Two, two)),
    ("in turns, 16-QAM", turns, firstTurn, [.. new Iq[firstTurn.Length], .. Air.Send(turns, User.Two, two)]),
];

var chart = new Chart("Lost payloads, for the same bytes and at the same power", Invariant($"1,000 bytes for each user, one antenna, {Seeds} channels a point"), Chart.Linear("User 1's SNR (dB)"), Chart.Linear("Payloads lost (%)", -2, 102));
foreach (int weakerDb in new[] { 10, 0 })
{
    foreach ((int colour, var scheme) in schemes.Index())
    {
        (double, double)[] curve = [.. Enumerable.Range(2, 23).AsParallel().AsOrdered().Select(snrDb => ((double)snrDb, Enumerable.Range(0, Seeds).Average(seed =>
        {
            List<Heard> heard = Heard.In(scheme.Split, new Air { SnrDb = snrDb, WeakerDb = weakerDb, Delay = scheme.Split == together ? new Random(seed).NextDouble() * BurstFormat.Samples : 0 }.Carry(scheme.One, scheme.Two, seed));
            return (Heard.Bytes(heard, User.One).SequenceEqual(one) ? 0 : 50.0) + (Heard.Bytes(heard, User.Two).SequenceEqual(two) ? 0 : 50);
        })))];
        chart.Line($"{scheme.Name}; {(weakerDb == 0 ? "equal powers" : Invariant($"user 2 at −{weakerDb} dB"))}", curve, colour, dashed: weakerDb == 0);
        Console.WriteLine($"{scheme.Name}, {weakerDb} dB weaker: {string.Join(' ', curve)}");
    }
}

File.WriteAllText(args[0], chart.ToSvg(900));
