namespace Noma;

/// <summary>How far each user should turn its power down, and the minimum distance that this gives. At most one of them does.</summary>
/// <param name="Db1">User 1's back-off in dB, 0 or more.</param>
/// <param name="Db2">User 2's back-off in dB.</param>
/// <param name="Distance">Half the smallest gap between two points of the sum, over all antennas.</param>
public readonly record struct BackOff(double Db1, double Db2, double Distance);
