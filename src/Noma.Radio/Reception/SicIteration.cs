using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// The scheduler's step, which takes one burst through the stages: it is put back into the residual, demodulated, decoded and taken off again.
/// </summary>
internal sealed class SicIteration(int antennas, Pattern[] patterns, Modem modem, Split[] splits)
{
    /// <summary>The doubt above which a burst is acquired anew, since what was fitted may be wrong. Less would throw good fits away.</summary>
    private const float Hopeless = 0.93f;

    /// <summary>
    /// The share of its doubt, or of a known burst's noise, that an iteration may leave and be worth another.
    /// More decodes a little more, and takes longer.
    /// </summary>
    private const float DoubtLeft = 0.97f, NoiseLeft = 0.8f;

    /// <summary>The <see cref="BlockDecoder.Misfit"/> below which no other size is tried. Less costs time, and more may keep a wrong size.</summary>
    private const double SureMisfit = 0.7;

    private readonly OfdmDemodulator _demodulator = new();
    private readonly ChannelEstimator _estimator = new();
    private readonly Equalizer _equalizer = new(antennas);
    private readonly JointDemapper _joint = new(modem, antennas);
    private readonly BlockDecoder _decoder = new(patterns);
    private readonly ReplicaBuilder _builder = new();

    // What passes from stage to stage.
    private readonly Grid[] _cells = Grid.Several(antennas, Tones, Pattern.Columns);
    private readonly CellGains _gains = new(antennas);
    private readonly Equalized _equalized = new();
    private readonly Plane _llrs = SoftMapper.NewPlane();
    private readonly sbyte[][] _jointLlrs = [new sbyte[Cells * SoftMapper.MostBits], new sbyte[Cells * SoftMapper.MostBits]];

    // For each user: the bits in a cell that it may send, and those that last passed.
    private readonly int[][] _sizes =
        [.. Enum.GetValues<User>().Select(user => splits.Select(split => split.BitsPerSymbol(user)).Distinct().Order().ToArray())];
    private readonly int[] _passed = new int[2];

    public void Reset() => Array.Clear(_passed);

    /// <summary>Gives a user's likeliest bits in a cell: those that last passed, or else the middle size.</summary>
    public int FirstSize(int user) => _passed[user] > 0 ? _passed[user] : _sizes[user].AsSpan().Contains(4) ? 4 : _sizes[user][0];

    /// <summary>Tries two new bursts that share their FFTs with the joint receiver, at each split that the sizes so far allow.</summary>
    public void RunTogether(Samples stream, BurstContext one, BurstContext two)
    {
        bool areLocked = Acquire(stream, one) & Acquire(stream, two);
        one.Channel.Retune(one.Pattern);
        two.Channel.Retune(two.Pattern);
        foreach (Split split in splits)
        {
            (int bits1, int bits2) = (split.BitsPerSymbol(User.One), split.BitsPerSymbol(User.Two));
            if (areLocked && !one.IsKnown && !two.IsKnown && JointDemapper.Serves(one.Arrival, two.Arrival) && Fits(0, bits1) && Fits(1, bits2))
            {
                (one.Block.BitsPerCell, two.Block.BitsPerCell) = (bits1, bits2);
                _joint.Demap(stream, split, new(one.Pattern, one.Channel, one.Noise), new(two.Pattern, two.Channel, two.Noise), _jointLlrs[0], _jointLlrs[1]);
                _decoder.Decode(0, _jointLlrs[0], one.Block);
                _decoder.Decode(1, _jointLlrs[1], two.Block);
            }
        }

        foreach (BurstContext burst in (ReadOnlySpan<BurstContext>)[one, two])
        {
            Remember(burst);
            burst.Block.BitsPerCell = FirstSize(burst.User);
        }

        bool Fits(int user, int bits) => _passed[user] == 0 || _passed[user] == bits;
    }

    /// <summary>Runs one iteration, and tells whether the residual has become cleaner for the bursts around this one.</summary>
    public bool Run(Residual residual, BurstContext burst)
    {
        (bool isFirst, bool wasKnown, float doubt) = (!burst.IsCancelled, burst.IsKnown, burst.Doubt);
        bool isAfresh = !wasKnown && (isFirst || doubt > Hopeless);
        SetCancelled(residual, burst, false);
        if (burst.IsLocked && !isAfresh)
        {
            Demodulate(residual.Samples, burst);
        }
        else if (!Acquire(residual.Samples, burst))
        {
            return false;
        }

        double disturbance = burst.Noise.Mean(0);
        if (!wasKnown)
        {
            Decode(residual.Samples, burst, isAfresh);
        }

        if (isFirst || !wasKnown)
        {
            Remodulate(burst);
        }

        if (burst.IsKnown)
        {
            Remember(burst);
            Equalize(burst, measuresNoise: true);
            Refine(residual.Samples, burst);
            Equalize(burst, measuresNoise: true);
        }

        burst.Channel.Retune(burst.Pattern);
        _builder.Build(residual.Samples, Seen(burst), burst.Channel, burst.IsKnown ? _equalized : null, burst.Replica);
        SetCancelled(residual, burst, true);
        return isFirst || (wasKnown ? burst.Noise.Mean(0) < NoiseLeft * disturbance : burst.IsKnown || burst.Doubt < DoubtLeft * doubt);
    }

    /// <summary>Writes a cancelled burst's equalized cells in levels, in the order in which they were sent.</summary>
    public void CopyPoints(Residual residual, BurstContext burst, Span<Iq> points)
    {
        SetCancelled(residual, burst, false);
        Demodulate(residual.Samples, burst);
        SetCancelled(residual, burst, true);
        Equalize(burst, measuresNoise: false);
        for (int cell = 0; cell < points.Length; cell++)
        {
            points[cell] = _equalized.Estimates[DataTone[cell % DataTones], cell / DataTones] / SoftMapper.Unit(burst.Block.BitsPerCell);
        }
    }

    private static void SetCancelled(Residual residual, BurstContext burst, bool isCancelled)
    {
        if (isCancelled != burst.IsCancelled)
        {
            residual.Add(burst.Replica, burst.Channel.Origin - ReplicaBuilder.Before, isCancelled ? -1 : 1);
            burst.IsCancelled = isCancelled;
        }
    }

    private Observation Seen(BurstContext burst) => new(burst.Pattern, _cells, burst.Symbols, burst.Noise);

    private void Remember(BurstContext burst) => _passed[burst.User] = burst.IsKnown ? burst.Block.BitsPerCell : _passed[burst.User];

    private bool Acquire(Samples stream, BurstContext burst)
    {
        Arrival? arrival = _estimator.Acquire(stream, burst.Pattern, burst.Arrival, _cells, burst.Channel, burst.Noise, _gains);
        (burst.Arrival, burst.IsLocked) = (arrival ?? burst.Arrival, arrival is not null);
        if (burst.IsLocked)
        {
            burst.Symbols.CopyFrom(burst.Pattern.Known);
            burst.Meter.Measure(stream, Seen(burst), burst.Channel, _gains);
        }

        return burst.IsLocked;
    }

    private void Demodulate(Samples stream, BurstContext burst)
    {
        _demodulator.Demodulate(stream, burst.Channel.Origin, burst.Pattern, burst.Channel.Carrier, burst.Channel.Unit, _cells);
        _gains.Set(burst.Channel, burst.Pattern);
    }

    private void Equalize(BurstContext burst, bool measuresNoise) => _equalizer.Equalize(Seen(burst), _gains, measuresNoise ? burst.Noise : null, _equalized);

    private void Refine(Samples stream, BurstContext burst)
    {
        _estimator.Refine(Seen(burst), burst.Channel, _gains);
        burst.Meter.Measure(stream, Seen(burst), burst.Channel, _gains);
    }

    /// <summary>Sets the soft symbols from the code's LLRs and a share of the cells' own, and gives their mean variance.</summary>
    private float Map(BurstContext burst, float share) =>
        SoftMapper.Map(_llrs, share, burst.Block.Extrinsic, burst.Block.BitsPerCell, burst.Pattern, burst.Symbols);

    private void Remodulate(BurstContext burst)
    {
        _decoder.WriteExtrinsic(burst.User, burst.Block);
        burst.Doubt = Map(burst, 0);
        if (!burst.IsKnown)
        {
            // The cells' own LLRs hold some of the other user, so they count only as far as the code is in doubt.
            Map(burst, burst.Doubt / 2);
        }
    }

    /// <summary>Guesses the symbols and measures the noise in turn, fits the channel to those guesses, and decodes.</summary>
    private void Decode(Samples stream, BurstContext burst, bool isFirst)
    {
        if (isFirst)
        {
            Array.Clear(burst.Block.Extrinsic.Values);
        }

        Equalize(burst, measuresNoise: !isFirst);
        for (int pass = 1, passes = isFirst ? 3 : 2; pass <= passes; pass++)
        {
            SoftMapper.Demap(_equalized, burst.Noise, burst.Block.BitsPerCell, _llrs);
            Map(burst, 1);
            if (pass == passes)
            {
                Refine(stream, burst);
            }

            Equalize(burst, measuresNoise: true);
        }

        DecodeAtBestSize(burst, isFirst || _passed[burst.User] == 0 ? _sizes[burst.User] : []);
    }

    /// <summary>Decodes at the block's size. If that fails, it tries other sizes, and keeps the one whose LLRs fit a codeword best.</summary>
    private void DecodeAtBestSize(BurstContext burst, ReadOnlySpan<int> sizes)
    {
        CodeBlock block = burst.Block;
        (int first, int chosen) = (block.BitsPerCell, block.BitsPerCell);
        double best = Try(first, isCompared: sizes.Length > 1);
        foreach (int bits in sizes)
        {
            if (bits != first && best > SureMisfit && Try(bits, isCompared: true) is var misfit && misfit < best)
            {
                (chosen, best) = (bits, misfit);
            }
        }

        if (chosen != block.BitsPerCell)
        {
            Try(chosen, isCompared: false);
        }

        double Try(int bits, bool isCompared)
        {
            block.BitsPerCell = bits;
            SoftMapper.Demap(_equalized, burst.Noise, bits, _llrs);
            _decoder.Decode(burst.User, _llrs, block);
            return isCompared && !block.IsKnown ? _decoder.Misfit(burst.User, block) : 0;
        }
    }
}
