namespace Noma.Nr;

/// <summary>The zeros that pad a message to its code's size, by their place among the coded bits. They are never sent.</summary>
internal readonly record struct Fillers(int Start, int Count)
{
    public int End => Start + Count;

    /// <summary>Counts the bits before a place in the codeword that are not fillers.</summary>
    public int Skip(int place) => place <= Start ? place : Math.Max(place - Count, Start);
}
