using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Noma.Cli.Host;

/// <summary>The first signal asks the command to finish tidily. One that comes over two seconds later ends the process.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A signal can arrive until the process ends, so the source is never disposed.")]
internal sealed class StopSignals(TimeProvider clock)
{
    /// <summary>One request often arrives twice: <c>timeout</c> and job schedulers signal both the process and its group.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly Lazy<long> _first = new(clock.GetTimestamp);

    public CancellationToken Token => _stop.Token;

    /// <summary>Gets a value indicating whether the reader of standard output has gone.</summary>
    public bool IsPipeBroken { get; private set; }

    public void BreakPipe()
    {
        IsPipeBroken = true;
        _stop.Cancel();
    }

    public void Handle(PosixSignalContext signal)
    {
        signal.Cancel = clock.GetElapsedTime(_first.Value) <= Grace;
        _stop.Cancel();
    }
}
