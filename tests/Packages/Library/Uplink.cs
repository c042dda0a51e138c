using Noma;

namespace RadioLibrary;

/// <summary>A pair that is compiled into a library and used by another project.</summary>
[NomaPair(4, 8)]
public readonly partial struct Uplink;
