namespace Noma;

/// <summary>Samples and the gains at which they arrived: the source of <see cref="SearchBlock{T}"/>s.</summary>
internal interface ISearchInput
{
    /// <summary>Gets the number of positions.</summary>
    int Count { get; }

    /// <summary>Gets a value indicating whether there is one antenna, so that nothing lies across a user's gain.</summary>
    bool IsFlat { get; }

    /// <summary>Checks the spans that it holds against the outputs.</summary>
    void Check<TOutput>(in Outputs<TOutput> outputs);

    /// <summary>Fills one block for each vector of a tile.</summary>
    void Reduce<T>(Tile tile, bool largeToo, scoped ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>;

    /// <summary>Puts a <see cref="Matched{T}"/> at the start of each block instead.</summary>
    void Match<T>(Tile tile, scoped ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>;
}
