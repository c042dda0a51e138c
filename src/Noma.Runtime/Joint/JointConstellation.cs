using System.Numerics;

namespace Noma;

/// <summary>
/// The sum at any two complex gains. Samples are turned so that the <i>large</i> user, who has more levels, lies along
/// the axes. Each point of the <i>small</i> user is then tried, and the large one is sliced from what is left.
/// </summary>
/// <remarks>Lengths are in units of twice the larger gain, so a user's points are its step times the half-integers.</remarks>
internal readonly partial struct JointConstellation
{
    private readonly float _unit;
    private readonly float _scale;
    private readonly float _turnReal;
    private readonly float _turnImaginary;
    private readonly float _largeStep;
    private readonly float _largeInverse;
    private readonly float _smallReal;
    private readonly float _smallImaginary;

    /// <summary>Half the side of a square that holds every point.</summary>
    private readonly float _box;

    /// <summary>Takes the gains. A silent user's is 0.</summary>
    public JointConstellation(Split split, Complex gain1, Complex gain2)
    {
        (Complex large, Complex small) = split.M1 >= split.M2 ? (gain1, gain2) : (gain2, gain1);
        double largeSize = Channels.Magnitude(large);
        double smallSize = Channels.Magnitude(small);
        double unit = largeSize + smallSize == 0 ? 1 : Math.Max(largeSize, smallSize);
        Complex turn = Complex.Conjugate(largeSize > 0 ? large / largeSize : smallSize > 0 ? small / smallSize : 1);
        small = small * turn / unit;
        _unit = (float)unit;
        _scale = (float)(0.5 / unit);
        _turnReal = (float)turn.Real;
        _turnImaginary = (float)turn.Imaginary;
        _largeStep = (float)(largeSize / unit);
        _largeInverse = largeSize == 0 ? 0 : (float)Math.Min(unit / largeSize, 1e30);
        _smallReal = (float)small.Real;

        // A phase that a float sample could not show counts as none.
        _smallImaginary = Math.Abs(small.Imaginary) <= 6e-8 * Math.Abs(small.Real) ? 0 : (float)small.Imaginary;
        _box = ((_largeStep * Math.Max(split.M1, split.M2)) + ((Math.Abs(_smallReal) + Math.Abs(_smallImaginary)) * Math.Min(split.M1, split.M2))) / 2;
    }

    /// <summary>Gets a value indicating whether I and Q can be decided apart.</summary>
    private bool IsInPhase => _smallImaginary == 0;

    [MethodImpl(AggressiveInlining)]
    public T Unit<T>()
        where T : struct, ILanes<T> => T.All(_unit);

    [MethodImpl(AggressiveInlining)]
    public void Locate<TKernels, T>(ref T first, ref T second)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        // The search is a call, so the vectors pass through the stack. Across two cache lines, they make it up to half again as slow.
        Unsafe.SkipInit(out InlineArray3<T> room);
        ref T one = ref Raw.Aligned(ref room[0], Unsafe.SizeOf<T>());
        ref T two = ref Unsafe.Add(ref one, 1);
        (one, two) = (first, second);
        Search<TKernels, T>(ref one, ref two);
        (first, second) = (one, two);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Search<TKernels, T>(ref T first, ref T second)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        // With I and Q in vectors of their own, no lane repeats another's work.
        T.Deinterleave(first, second, out T rawI, out T rawQ);
        T scaledI = Scale(rawI);
        T scaledQ = Scale(rawQ);
        Turned<T> i = Box((scaledI * T.All(_turnReal)) - (scaledQ * T.All(_turnImaginary)));
        Turned<T> q = Box((scaledQ * T.All(_turnReal)) + (scaledI * T.All(_turnImaginary)));
        (T smallI, T smallQ) = IsInPhase ? SearchAxes<TKernels, T>(i, q) : SearchPlane<TKernels, T>(i, q);

        // Either part's NaN passes into the sum, and from there to both positions.
        T magnitude = T.Abs(rawI) + T.Abs(rawQ);
        T positionI = Position<TKernels, T>(i.Inside - (smallI * T.All(_smallReal)) + (smallQ * T.All(_smallImaginary)), smallI);
        T positionQ = Position<TKernels, T>(q.Inside - (smallI * T.All(_smallImaginary)) - (smallQ * T.All(_smallReal)), smallQ);
        T.Interleave(T.IfLess(T.All(-1), magnitude, positionI, magnitude), T.IfLess(T.All(-1), magnitude, positionQ, magnitude), out first, out second);
    }

    [MethodImpl(AggressiveInlining)]
    private static int LargeBits<TKernels>()
        where TKernels : struct, IPairKernels => TKernels.Bits1 >= TKernels.Bits2 ? TKernels.Bits1 : TKernels.Bits2;

    [MethodImpl(AggressiveInlining)]
    private static int SmallLevels<TKernels>()
        where TKernels : struct, IPairKernels => 1 << (TKernels.Bits1 + TKernels.Bits2 - LargeBits<TKernels>());

    [MethodImpl(AggressiveInlining)]
    private T Scale<T>(T samples)
        where T : struct, ILanes<T> => LaneMaths.Limit(T.Flush(samples) * T.All(_scale), 1e30f);

    [MethodImpl(AggressiveInlining)]
    private Turned<T> Box<T>(T turned)
        where T : struct, ILanes<T>
    {
        T inside = LaneMaths.Limit(turned, _box);
        return new(inside, T.Abs(turned - inside) * T.All(2));
    }

    /// <summary>Finds the squared distance to the large user's nearest level, less the part that all points share.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Metric<TKernels, T>(T rest, T beyond, T halfSpan)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        // Each fold halves the constellation, until only the offset from one level is left.
        for (int bit = 0; bit < LargeBits<TKernels>(); bit++)
        {
            rest = T.Abs(rest) - halfSpan;
            halfSpan *= T.All(0.5f);
        }

        return rest * (rest + beyond);
    }

    [MethodImpl(AggressiveInlining)]
    private T FirstFold<TKernels, T>()
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T> => T.All(_largeStep * (1 << LargeBits<TKernels>()) / 4);

    /// <summary>
    /// Does <see cref="Metric"/> for I and Q of two candidates in step. One after the other, the long chains fill the
    /// processor's scheduler and run a third slower.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void Metrics<TKernels, T>(ref T belowI, ref T belowQ, ref T aboveI, ref T aboveQ, T beyondI, T beyondQ, T halfSpan)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        for (int bit = 0; bit < LargeBits<TKernels>(); bit++)
        {
            (belowI, belowQ, aboveI, aboveQ) = (T.Abs(belowI), T.Abs(belowQ), T.Abs(aboveI), T.Abs(aboveQ));
            (belowI, belowQ, aboveI, aboveQ) = (belowI - halfSpan, belowQ - halfSpan, aboveI - halfSpan, aboveQ - halfSpan);
            halfSpan *= T.All(0.5f);
        }

        (T a, T b, T c, T d) = (belowI + beyondI, belowQ + beyondQ, aboveI + beyondI, aboveQ + beyondQ);
        (belowI, belowQ, aboveI, aboveQ) = (belowI * a, belowQ * b, aboveI * c, aboveQ * d);
    }

    /// <summary>Keeps the better of a negative level and its opposite, if that beats the best so far.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Keep<T>(T below, T above, T level, ref T least, ref T best)
        where T : struct, ILanes<T>
    {
        T metric = T.Min(above, below);
        best = T.IfLess(metric, least, T.IfLess(above, below, T.Abs(level), level), best);
        least = T.Min(metric, least);
    }

    /// <summary>Finds the small user's best level on each axis alone.</summary>
    [MethodImpl(AggressiveInlining)]
    private (T I, T Q) SearchAxes<TKernels, T>(Turned<T> i, Turned<T> q)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        T step = T.All(_smallReal);
        T fold = FirstFold<TKernels, T>();
        T level = T.All((1 - SmallLevels<TKernels>()) / 2f);
        (T bestI, T bestQ, T leastI, T leastQ) = (level, level, T.All(float.MaxValue), T.All(float.MaxValue));
        for (int index = 0; index < SmallLevels<TKernels>() / 2; index++, level += T.All(1))
        {
            T shift = step * level;
            (T belowI, T belowQ, T aboveI, T aboveQ) = (i.Inside - shift, q.Inside - shift, i.Inside + shift, q.Inside + shift);
            Metrics<TKernels, T>(ref belowI, ref belowQ, ref aboveI, ref aboveQ, i.Beyond, q.Beyond, fold);
            Keep(belowI, aboveI, level, ref leastI, ref bestI);
            Keep(belowQ, aboveQ, level, ref leastQ, ref bestQ);
        }

        return (bestI, bestQ);
    }

    /// <summary>Finds the small user's best point.</summary>
    [MethodImpl(AggressiveInlining)]
    private (T I, T Q) SearchPlane<TKernels, T>(Turned<T> i, Turned<T> q)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        T real = T.All(_smallReal);
        T imaginary = T.All(_smallImaginary);
        T fold = FirstFold<TKernels, T>();
        T lowest = T.All((1 - SmallLevels<TKernels>()) / 2f);
        (T levelI, T bestI, T bestQ, T least) = (lowest, lowest, lowest, T.All(float.MaxValue));
        for (int row = 0; row < SmallLevels<TKernels>(); row++, levelI += T.All(1))
        {
            (T restI, T restQ, T before, T levelQ) = (i.Inside - (real * levelI), q.Inside - (imaginary * levelI), least, lowest);
            for (int column = 0; column < SmallLevels<TKernels>() / 2; column++, levelQ += T.All(1))
            {
                (T shiftI, T shiftQ) = (imaginary * levelQ, real * levelQ);
                (T belowI, T belowQ, T aboveI, T aboveQ) = (restI + shiftI, restQ - shiftQ, restI - shiftI, restQ + shiftQ);
                Metrics<TKernels, T>(ref belowI, ref belowQ, ref aboveI, ref aboveQ, i.Beyond, q.Beyond, fold);
                Keep(belowI + belowQ, aboveI + aboveQ, levelQ, ref least, ref bestQ);
            }

            bestI = T.IfLess(least, before, levelI, bestI);
        }

        return (bestI, bestQ);
    }

    /// <summary>Slices the large user, and joins both indexes as if user 1 were coarse.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Position<TKernels, T>(T rest, T smallLevel)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        T largeLevel = T.Floor(LaneMaths.Limit(rest * T.All(_largeInverse), ((1 << LargeBits<TKernels>()) - 1) / 2f)) + T.All(0.5f);
        T m2 = T.All(1 << TKernels.Bits2);
        return TKernels.Bits1 >= TKernels.Bits2 ? (largeLevel * m2) + smallLevel : (smallLevel * m2) + largeLevel;
    }

    /// <summary>Turned samples, split at the box so that a far sample does not drown the differences between points.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Turned<T>(T inside, T beyond)
    {
        public readonly T Inside = inside;

        /// <summary>Twice the distance past the box on each axis.</summary>
        public readonly T Beyond = beyond;
    }
}
