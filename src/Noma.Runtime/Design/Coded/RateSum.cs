namespace Noma;

/// <summary>Averages both users' rates over the positions of a regular sum.</summary>
internal struct RateSum(Split split)
{
    private readonly RateCurves _oneCoarse = RateCurves.Of(split.M1, split.M2);
    private readonly RateCurves _twoCoarse = RateCurves.Of(split.M2, split.M1);
    private readonly RateCurves _plain1 = RateCurves.Of(split.M1, 1);
    private readonly RateCurves _plain2 = RateCurves.Of(split.M2, 1);
    private readonly (float One, float Two) _squares = (split.M1 * split.M1, split.M2 * split.M2);
    private double _one;
    private double _two;
    private double _oneAlone;
    private double _twoAlone;

    /// <summary>Adds a position at its d²/N0. Alone, the coarse user's half step is d times the fine user's size.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(float ratio, bool isTwoCoarse)
    {
        _one += isTwoCoarse ? _twoCoarse.Fine(ratio) : _oneCoarse.Coarse(ratio);
        _two += isTwoCoarse ? _twoCoarse.Coarse(ratio) : _oneCoarse.Fine(ratio);
        _oneAlone += _plain1.Coarse(isTwoCoarse ? ratio : ratio * _squares.Two);
        _twoAlone += _plain2.Coarse(isTwoCoarse ? ratio * _squares.One : ratio);
    }

    public readonly UserRates Mean(int positions) => new(_one / positions, _two / positions, _oneAlone / positions, _twoAlone / positions);
}
