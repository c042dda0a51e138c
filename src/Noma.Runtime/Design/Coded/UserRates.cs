namespace Noma;

/// <summary>The bits in a symbol that each user can carry under an ideal binary code: the sum of its bits' mutual information.</summary>
/// <param name="Rate1">User 1's rate while user 2 is not known.</param>
/// <param name="Rate2">User 2's rate while user 1 is not known.</param>
/// <param name="Rate1AfterSic">User 1's rate once user 2 has been decoded and cancelled.</param>
/// <param name="Rate2AfterSic">User 2's rate once user 1 has been decoded and cancelled.</param>
public readonly record struct UserRates(double Rate1, double Rate2, double Rate1AfterSic, double Rate2AfterSic);
