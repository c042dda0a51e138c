namespace Noma.Simulation;

/// <summary>Mean bit errors over mean bits. A user who sends no bits has the rate NaN.</summary>
/// <param name="Total">The rate of both users together.</param>
/// <param name="User1">User 1's rate.</param>
/// <param name="User2">User 2's rate.</param>
public readonly record struct BitErrorRates(double Total, double User1, double User2);
