namespace Noma.Generators.Tables;

/// <summary>The places of a search's values in its <i>room</i>: vectors of aligned stack that the runtime lends it.</summary>
internal sealed class RoomLayout
{
    private RoomLayout(string name, string summary, params (string Name, int Length, string Holds)[] parts)
    {
        (Name, Summary) = (name, summary);
        foreach ((string part, int length, string holds) in parts)
        {
            Parts.Add((part, Length, holds));
            Length += length;
        }
    }

    /// <summary>Gets the room of one user in the matched search, whose places count from that user's first.</summary>
    public static RoomLayout MatchedUser { get; } = new(
        "UserRoom",
        "one user in the matched search",
        [
            ("OtherAlongRows", 1, "The other user's filter on the axis of the rows, with the far stretches cut out."),
            ("OtherAlongColumns", 1, "The same on the axis of the columns."),
            ("Edge", 1, "The other user's outer boundary, after the cut."),
            .. from line in new[] { "Row", "Column" } from level in new[] { 1, 3, -3 } select (line + Level(level), 1, $"What the {line.ToLowerInvariant()} at level {(level < 0 ? "-" : "")}{Math.Abs(level)} adds to a score."),
        ]);

    public static RoomLayout Matched { get; } = new(
        "MatchedRoom",
        "the matched search",
        [
            .. MatchedCandidate.Products.Select(static product => (product.Name, 1, $"{product.I} * CrossI {(product.Q < 0 ? '-' : '+')} {Math.Abs(product.Q)} * CrossQ.")),
            ("Small", MatchedUser.Length, "The values for trying the small user."),
            ("Large", MatchedUser.Length, "Those for the large user."),
            ("RowBest", SearchPlan.Unrolled, "Each row's best score."),
        ]);

    public string Name { get; }

    public string Summary { get; }

    public List<(string Name, int Start, string Holds)> Parts { get; } = [];

    public int Length { get; }

    /// <summary>Spells an odd level as part of a name.</summary>
    public static string Level(int level) => level < 0 ? $"Minus{-level}" : $"Plus{level}";

    /// <summary>Lays out the trial of every point of a user. Unrolled columns keep most of their values in locals.</summary>
    public static RoomLayout Trial(int levels) => new(
        $"Room{levels}",
        $"a trial of {levels} by {levels} points",
        [
            ("RowLeast", levels, "Each row's least metric."),
            .. levels <= SearchPlan.Unrolled ? [("RowAcross", levels, "Each row's squared distance across.")] : new[]
            {
                ("ColumnLeast", levels, "Each column's least metric."), ("ColumnLevel", levels, "Each column's level."),
                ("TurnI", levels, "What each column adds to the other user's I."), ("TurnQ", levels, "What it takes from the other user's Q."),
            },
            ("ColumnAcross", levels, "Each column's squared distance across."),
        ]);

    /// <summary>Lays out the search that tries the small user's points and flips the large user's bits. Arguments go through the room too, since the stack is not aligned for vectors.</summary>
    public static RoomLayout Flips(SearchPlan plan) => new(
        "FlipRoom",
        "the search that flips bits",
        ("RowLeast", plan.Levels(plan.Small), "Each row's least metric."),
        ("ColumnLeast", plan.Levels(plan.Small), "Each column's."),
        ("FlipsI", 2 * plan.Pair.BitsOf(plan.Large), "The least metric with each in-phase bit of the large user 0, and 1."),
        ("FlipsQ", 2 * plan.Pair.BitsOf(plan.Large), "The same for its quadrature bits."),
        ("Zero", 1, "From here on, the arguments of Flip."),
        ("Metric", 1, "The tried point's metric."),
        ("RestI", 1, "What is left for the large user."),
        ("RestQ", 1, "Its quadrature part."));

    /// <summary>Lays out the search on one axis.</summary>
    public static RoomLayout Axis(SearchPlan plan) => new(
        "AxisRoom",
        "the search on one axis",
        [
            ("Least", plan.Levels(plan.Small), "The least metric at each level of the small user."),
            .. plan.FlipsOnAxis ? new[] { ("Flips", 2 * plan.Pair.BitsOf(plan.Large), "The least metric with each bit of the large user 0, and 1."), ("Rest", 1, "What is left for the large user.") } : [],
        ]);
}
