using Noma;

namespace ReleasedLibrary;

/// <summary>A pair whose kernels come from the released generator.</summary>
[NomaPair(4, 2)]
public readonly partial struct ReleasedPair;

/// <summary>A sum size whose kernels come from the released generator.</summary>
[NomaSumRate(16)]
public readonly partial struct ReleasedSum;
