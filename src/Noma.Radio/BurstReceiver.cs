using System.Runtime.ExceptionServices;

namespace Noma.Radio;

/// <summary>Finds and decodes both users' bursts in a stream, at any delay between them. It allocates only when it is built, and serves one thread.</summary>
/// <typeparam name="TScheme">The declared pair, sum size or sizes.</typeparam>
/// <remarks>
/// If the handler throws, the call still takes all its samples and hands over every later burst. It then throws the first such exception, and the
/// receiver is as it would have been without it.
/// </remarks>
/// <example>
/// <code>
/// var receiver = new BurstReceiver&lt;Uplink&gt;(burst =&gt; Console.WriteLine(burst.Of(User.One).Status));
/// receiver.Push(samples);
/// receiver.Finish();
/// </code>
/// </example>
public sealed class BurstReceiver<TScheme>
    where TScheme : struct, INomaScheme
{
    private readonly Action<Burst> _handler;
    private readonly FrontEnd _frontEnd;
    private readonly SicScheduler _scheduler;
    private ExceptionDispatchInfo? _thrown;
    private bool _isHandling;

    /// <summary>Makes a receiver for a declared pair.</summary>
    /// <param name="handler">Is called for each burst, in order, from within <c>Push</c> and <see cref="Finish"/>.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <exception cref="ArgumentException">Bursts cannot carry the pair, the scheme has several, or the antennas are out of range.</exception>
    public BurstReceiver(Action<Burst> handler, int antennas = 1)
        : this(TScheme.OnlySplit, handler, antennas)
    {
    }

    /// <summary>Makes a receiver for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="handler">Is called for each burst, in order, from within <c>Push</c> and <see cref="Finish"/>.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <exception cref="ArgumentException">Bursts or the scheme cannot carry the pair, or the antennas are out of range.</exception>
    [OverloadResolutionPriority(1)]
    public BurstReceiver(Split split, Action<Burst> handler, int antennas = 1)
        : this([split], handler, antennas)
    {
    }

    /// <summary>Makes a receiver that finds each user's size by itself. <see cref="UserReport.Levels"/> tells what it found.</summary>
    /// <param name="splits">The sizes that the users may have.</param>
    /// <param name="handler">Is called for each burst, in order, from within <c>Push</c> and <see cref="Finish"/>.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <exception cref="ArgumentException">There is no split, bursts or the scheme cannot carry one, or the antennas are out of range.</exception>
    public BurstReceiver(ReadOnlySpan<Split> splits, Action<Burst> handler, int antennas = 1)
    {
        ArgumentNullException.ThrowIfNull(handler);
        ArgumentOutOfRangeException.ThrowIfLessThan(antennas, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(antennas, 64);
        ArgumentOutOfRangeException.ThrowIfZero(splits.Length, nameof(splits));
        Split[] served = Array.ConvertAll(splits.ToArray(), Modem<TScheme>.Checked);
        (_handler, _frontEnd, _scheduler) = (handler, new(antennas), new(antennas, new Modem<TScheme>(), served));
    }

    /// <summary>Takes the next samples. The result does not depend on how the stream is cut. A part that is not finite counts as 0.</summary>
    /// <param name="samples">Any number of samples. Several antennas are interleaved, as SigMF's channels are.</param>
    /// <exception cref="InvalidOperationException">The call comes from the handler.</exception>
    [OverloadResolutionPriority(1)]
    public void Push(ReadOnlySpan<Iq> samples) => Take(samples);

    /// <inheritdoc cref="Push(ReadOnlySpan{Iq})"/>
    public void Push(ReadOnlySpan<Iq16> samples) => Take(samples);

    /// <summary>Ends the stream, and hands over the bursts that are still held. The next sample starts a new stream, at position 0.</summary>
    /// <exception cref="InvalidOperationException">The call comes from the handler.</exception>
    public void Finish()
    {
        RefuseHandler();
        for (long end = _scheduler.End + _frontEnd.Held + PreambleDetector.Reach; _scheduler.End < end || !_scheduler.IsEmpty;)
        {
            _frontEnd.Free.Clear();
            Step(_frontEnd.Free.Length);
        }

        _frontEnd.Reset();
        _scheduler.Reset();
        Rethrow();
    }

    private void RefuseHandler()
    {
        if (_isHandling)
        {
            throw new InvalidOperationException("The handler must not call its receiver.");
        }
    }

    private void Rethrow()
    {
        (ExceptionDispatchInfo? thrown, _thrown) = (_thrown, null);
        thrown?.Throw();
    }

    private void Take<TSample>(ReadOnlySpan<TSample> samples)
        where TSample : struct
    {
        RefuseHandler();
        for (int count; !samples.IsEmpty; samples = samples[count..])
        {
            count = Math.Min(samples.Length, _frontEnd.Free.Length);
            if (typeof(TSample) == typeof(Iq))
            {
                MemoryMarshal.Cast<TSample, Iq>(samples[..count]).CopyTo(_frontEnd.Free);
            }
            else
            {
                Iq.FromIq16(MemoryMarshal.Cast<TSample, Iq16>(samples[..count]), _frontEnd.Free[..count]);
            }

            Step(count);
        }

        Rethrow();
    }

    private void Step(int count)
    {
        if (!_frontEnd.Take(count))
        {
            return;
        }

        _scheduler.Advance(_frontEnd);
        while (_scheduler.TryTake(out BurstContext? one, out BurstContext? two))
        {
            _isHandling = true;
            try
            {
                _handler(new(_scheduler, one, two, _frontEnd.Floors));
            }
            catch (Exception exception)
            {
                _thrown ??= ExceptionDispatchInfo.Capture(exception);
            }

            _isHandling = false;
        }
    }
}
