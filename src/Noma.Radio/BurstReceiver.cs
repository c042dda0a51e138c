using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Finds and decodes both users' bursts in a stream. It allocates only when it is built, and serves one thread.</summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
public sealed class BurstReceiver<TScheme>
    where TScheme : struct, INomaScheme
{
    private readonly Action<Burst> _handler;
    private readonly SampleWindow _window;
    private readonly PreambleFinder _finder;
    private readonly BurstDecoder _decoder;
    private bool _isHandling;

    /// <summary>Makes a receiver for a declared pair.</summary>
    /// <param name="handler">Is called for each burst, in order, from within <see cref="Push"/> and <see cref="Finish"/>.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <exception cref="ArgumentException">Bursts cannot carry the pair, the scheme has several, or the antennas are out of range.</exception>
    public BurstReceiver(Action<Burst> handler, int antennas = 1)
        : this(TScheme.OnlySplit, handler, antennas)
    {
    }

    /// <summary>Makes a receiver for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="handler">Is called for each burst, in order, from within <see cref="Push"/> and <see cref="Finish"/>.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <exception cref="ArgumentException">Bursts or the scheme cannot carry the pair, or the antennas are out of range.</exception>
    public BurstReceiver(Split split, Action<Burst> handler, int antennas = 1)
    {
        ArgumentNullException.ThrowIfNull(handler);
        ArgumentOutOfRangeException.ThrowIfLessThan(antennas, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(antennas, 64);
        (_handler, _window) = (handler, new(antennas));
        _decoder = new(new Modem<TScheme>(split), _window);
        _finder = new(_window, _decoder.Of(User.One).Signature, _decoder.Of(User.Two).Signature);
    }

    /// <summary>Takes the next samples. The result does not depend on how the stream is cut. A sample that is not finite counts as 0.</summary>
    /// <param name="samples">Any number of samples. Several antennas are interleaved, as SigMF's channels are.</param>
    /// <exception cref="InvalidOperationException">The call comes from the handler.</exception>
    public void Push(ReadOnlySpan<Iq> samples)
    {
        RefuseHandler();
        while (!samples.IsEmpty)
        {
            samples = samples[_window.Append(samples)..];
            while (_window.IsReady)
            {
                Step();
            }
        }
    }

    /// <summary>Ends the stream, and hands over the bursts that are still held. The next sample starts a new stream, at position 0.</summary>
    /// <exception cref="InvalidOperationException">The call comes from the handler.</exception>
    public void Finish()
    {
        RefuseHandler();
        for (long end = _window.End; _window.Position < end; Step())
        {
            _window.Pad();
        }

        _window.Reset();
        _finder.Forget();
    }

    private void RefuseHandler()
    {
        if (_isHandling)
        {
            throw new InvalidOperationException("The handler must not call its receiver.");
        }
    }

    private void Step()
    {
        if (!_finder.TryFind(out Arrival? one, out Arrival? two))
        {
            _window.Advance(Size);
            return;
        }

        int start = (one ?? two).GetValueOrDefault().Start;
        var burst = new Burst(_decoder, _window.Position + start);

        // A find that no CRC confirms may be false, and must not hide a true burst behind it.
        _window.Advance(_decoder.Decode(one, two, start) ? start + Length - (2 * Size) : Math.Max(Size, Math.Max(start, two?.Start ?? start) + DataStart));
        _finder.Forget();
        _isHandling = true;
        try
        {
            _handler(burst);
        }
        finally
        {
            _isHandling = false;
        }
    }
}
