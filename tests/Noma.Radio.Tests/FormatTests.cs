namespace Noma.Radio.Tests;

/// <summary>Holds the library to docs/burst-format.md.</summary>
public sealed class FormatTests
{
    [Theory]
    [InlineData(User.One, 2)]
    [InlineData(User.Two, 4)]
    [InlineData(User.One, 8)]
    public void The_samples_are_those_of_the_page(User user, int levels)
    {
        byte[] payload = Air.Payload(3, 400);
        Iq[] expected = Page.Burst(user, levels, version: 1, payload);
        Iq[] actual = Air.Send(new(levels, levels), user, payload);
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => double.Hypot(a.I - b.I, a.Q - b.Q)).Max(), 0, 1e-5);
    }

    [Fact]
    public void Another_version_gives_no_payload()
    {
        Heard heard = Assert.Single(Heard.In(new(2, 2), Page.Burst(User.Two, 2, version: 2, [1, 2, 3])));
        Assert.Equal((BurstStatus.UnknownVersion, 0), (heard.Report.Status, heard.Payload.Length));
    }

    [Fact]
    public void The_length_and_the_capacities_are_those_of_the_page()
    {
        Assert.Equal(7760, BurstFormat.Samples);
        Assert.Equal((1039, 511, 1567), (BurstFormat.Capacity(new(4, 2), User.One), BurstFormat.Capacity(new(4, 2), User.Two), BurstFormat.Capacity(new(2, 8), User.Two)));
    }
}
