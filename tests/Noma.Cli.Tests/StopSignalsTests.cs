using System.Runtime.InteropServices;

namespace Noma.Cli.Tests;

public sealed class StopSignalsTests
{
    [Theory]
    [InlineData(0, true)]
    [InlineData(10, true)]
    [InlineData(2000, true)]
    [InlineData(2001, false)]
    public void A_repeated_signal_spares_the_process_only_if_it_comes_soon(int milliseconds, bool spared)
    {
        var clock = new Clock { Milliseconds = 50_000 };
        var signals = new StopSignals(clock);
        (PosixSignalContext first, PosixSignalContext second) = (new(PosixSignal.SIGINT), new(PosixSignal.SIGINT));
        Assert.False(signals.Token.IsCancellationRequested);

        clock.Milliseconds += 60_000;
        signals.Handle(first);
        Assert.Equal((true, true), (first.Cancel, signals.Token.IsCancellationRequested));

        clock.Milliseconds += milliseconds;
        signals.Handle(second);
        Assert.Equal(spared, second.Cancel);
    }

    private sealed class Clock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }
}
