namespace Noma.Runtime.Tests;

[NomaPair(4, 8)]
internal readonly partial struct Uplink;

[NomaPair(4, 4)]
internal readonly partial struct Even;

[NomaPair(16, 1)]
internal readonly partial struct Alone;

[NomaSumRate(2)]
internal readonly partial struct Sum2;

[NomaSumRate(4)]
internal readonly partial struct Sum4;

[NomaSumRate(8)]
internal readonly partial struct Sum8;

[NomaSumRate(16)]
internal readonly partial struct Sum16;

[NomaSumRate(32)]
internal readonly partial struct Sum32;

[NomaSumRate(64)]
internal readonly partial struct Sum64;

[NomaSumRate(128)]
internal readonly partial struct Sum128;

[NomaSumRate(256)]
internal readonly partial struct Sum256;

[NomaSizes(8, 1, 2)]
internal readonly partial struct Some;

[NomaSizes(2, 4)]
internal readonly partial struct SmallSizes;
