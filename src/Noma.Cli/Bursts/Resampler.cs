using System.Numerics.Tensors;

namespace Noma.Cli.Bursts;

/// <summary>
/// Changes a stream's rate by any ratio, with a Kaiser-windowed sinc. It passes 0.45 of the lower rate on each side of 0, and is 70 dB down
/// from 0.55 on. Output n is the signal at input n·step, so there is no delay.
/// </summary>
internal sealed class Resampler
{
    /// <summary>The filter's reach on each side, in samples of the lower rate.</summary>
    private const int Reach = 24;

    /// <summary>The fractions of a sample of the lower rate for which taps are kept. Rounding to them errs by −70 dB.</summary>
    private const int Fractions = 2048;

    private const double Beta = 7.2;

    private readonly double _step;
    private readonly int _taps;
    private readonly int _phases;
    private readonly float[] _filters;
    private float[] _i;
    private float[] _q;
    private Iq[] _output = [];

    // The input that is held starts at _first, and _made outputs have been given.
    private long _first;
    private int _held;
    private long _made;

    /// <summary>Takes the input's samples for each of the output's.</summary>
    public Resampler(double step)
    {
        double width = Math.Max(step, 1);
        (_step, _taps, _phases) = (step, 2 * (int)Math.Ceiling(Reach * width), (int)Math.Ceiling(Fractions / width));
        _filters = new float[(_phases + 1) * _taps];
        for (int place = 0; place < _filters.Length; place++)
        {
            double time = ((place % _taps) + 1 - (_taps / 2) - ((double)(place / _taps) / _phases)) / width;
            double window = Math.Abs(time) < Reach ? Bessel(Beta * Math.Sqrt(1 - (time * time / (Reach * Reach)))) / Bessel(Beta) : 0;
            _filters[place] = (float)(window * (time == 0 ? 1 : double.SinPi(time) / (Math.PI * time)) / width);
        }

        (_i, _q, _first, _held) = (new float[_taps], new float[_taps], -_taps / 2, _taps / 2);
    }

    /// <summary>Gets the zeros that must follow a stream for all of it to come out.</summary>
    public int Tail => _taps;

    /// <summary>Takes samples, and gives those that they complete. They hold until the next call.</summary>
    public Span<Iq> Push(ReadOnlySpan<Iq> input)
    {
        if (_held + input.Length > _i.Length)
        {
            Array.Resize(ref _i, _held + input.Length);
            Array.Resize(ref _q, _held + input.Length);
            _output = new Iq[(int)(_i.Length / _step) + 2];
        }

        foreach (Iq sample in input)
        {
            // One sample that is not finite would spoil all that the filter reaches.
            (_i[_held], _q[_held]) = float.IsFinite(sample.I) && float.IsFinite(sample.Q) ? sample : default;
            _held++;
        }

        int count = 0;
        for (; Start() + _taps <= _held; _made++)
        {
            ReadOnlySpan<float> filter = _filters.AsSpan((int)Math.Round(_made * _step % 1 * _phases) * _taps, _taps);
            _output[count++] = new(TensorPrimitives.Dot(filter, _i.AsSpan(Start(), _taps)), TensorPrimitives.Dot(filter, _q.AsSpan(Start(), _taps)));
        }

        int spent = Start();
        (_first, _held) = (_first + spent, _held - spent);
        Array.Copy(_i, spent, _i, 0, _held);
        Array.Copy(_q, spent, _q, 0, _held);
        return _output.AsSpan(0, count);
    }

    private static double Bessel(double value) => MathNet.Numerics.SpecialFunctions.BesselI0(value);

    /// <summary>Finds the first held sample that the next output reads.</summary>
    private int Start() => (int)((long)(_made * _step) + 1 - (_taps / 2) - _first);
}
