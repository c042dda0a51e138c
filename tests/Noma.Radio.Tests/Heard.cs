namespace Noma.Radio.Tests;

/// <summary>One user's part of a burst, kept past the handler.</summary>
internal sealed record Heard(long Position, User User, UserReport Report, byte[] Payload)
{
    public static List<Heard> In(Split split, Iq[] samples, int antennas = 1, Func<int>? piece = null) => Among([split], samples, antennas, piece);

    public static List<Heard> Among(Split[] splits, Iq[] samples, int antennas = 1, Func<int>? piece = null)
    {
        List<Heard> heard = [];
        var receiver = new BurstReceiver<AnyPair>(splits, Keep, antennas);
        for (int done = 0, count; done < samples.Length; done += count)
        {
            count = Math.Min(piece?.Invoke() ?? int.MaxValue, samples.Length - done);
            receiver.Push(samples.AsSpan(done, count));
        }

        receiver.Finish();
        return heard;

        void Keep(Burst burst)
        {
            foreach (User user in (ReadOnlySpan<User>)[User.One, User.Two])
            {
                if (burst.Of(user) is { Status: not BurstStatus.Absent } report)
                {
                    heard.Add(new(burst.Position, user, report, report.Payload.ToArray()));
                }
            }
        }
    }

    public static byte[] Bytes(IEnumerable<Heard> heard, User user) => [.. heard.Where(each => each.User == user).SelectMany(each => each.Payload)];
}
